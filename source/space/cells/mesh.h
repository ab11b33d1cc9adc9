#pragma once
#include "base/parallel.h"
#include "space/cells/element.h"
#include "space/equation.h"

namespace harmap
{
  class Cells;

  /**
   * A Space cut into elements, with the one assembly loop. That is deal.II's
   * mesh_loop, except on a few cells, which every rank takes on its own.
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
      /** Solver/Plain path: use mesh_loop however few the cells are. */
      bool plain_path = true;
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
     * Visits this rank's elements of the kinds that are wanted. Elements are
     * kept for later loops, up to a bound on their memory.
     */
    void
    loop(const std::array<bool, 3> &wanted,
         const Worker &worker,
         const Copier &copier) const;

    const Space space;
    const Content content;
    /** Those that share the elements. */
    const Ranks ranks;

  private:
    std::unique_ptr<Cells> cells;
  };
} // namespace harmap
