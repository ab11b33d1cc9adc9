#pragma once
#include "base/parallel.h"
#include "space/cells/element.h"
#include "space/equation.h"

namespace harmap
{
  /**
   * A Space cut into elements, with the one assembly loop:
   * MeshWorker::mesh_loop on a parallel::distributed::Triangulation, with one
   * FE_Q cell for each knot span. The triangulation only says how the cells
   * meet; the reference map gives the geometry.
   */
  class Mesh
  {
  public:
    /** What the elements hold. */
    struct Content
    {
      SharedPatches reference;
      /** A symmetric rule, for each direction. */
      QuadratureRule rule;
      bool hessians = false;
      std::vector<SharedPatches> known = {};
      /** For a mixed scheme's multiplier: no further knot lines, and no higher
       * degree. */
      std::optional<Space> subspace = {};
    };

    /** The contributions of a cell and its faces, one after the other. */
    struct Contributions
    {
      /** For each element, its number of indices. */
      std::vector<unsigned int> sizes;
      std::vector<unsigned int> indices;
      std::vector<double> values;
    };

    /** Runs on several threads; the vector is scratch space. */
    using Worker = std::function<void(
      const Element &, std::vector<Pack> &, Contributions &)>;
    /** Runs on one thread at a time, in the order of the cells. */
    using Copier = std::function<void(const Contributions &)>;

    Mesh(const Space &space, Content content, const Ranks &ranks);
    ~Mesh();

    /**
     * Visits this rank's elements of the kinds that are wanted. The
     * triangulation and each thread's FEValues serve all loops, and so do the
     * elements, up to a bound on their memory.
     */
    void
    loop(const std::array<bool, 3> &wanted,
         const Worker &worker,
         const Copier &copier) const;

    /** The p4est cells that the last loop visited, on all ranks together. */
    unsigned int
    n_visited_cells() const;

    const Space space;
    const Content content;
    /** Those that share the elements. */
    const Ranks ranks;

  private:
    class Cells;
    std::unique_ptr<Cells> cells;
  };
} // namespace harmap
