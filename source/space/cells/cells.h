#pragma once
#include "space/cells/mesh.h"

namespace harmap
{
  /** Where a Mesh gets its elements from. */
  class Cells
  {
  public:
    virtual ~Cells() = default;

    /** See Mesh::loop(). */
    virtual void
    loop(const std::array<bool, 3> &wanted,
         const Mesh::Worker &worker,
         const Mesh::Copier &copier) = 0;
  };

  /**
   * MeshWorker::mesh_loop on a parallel::distributed::Triangulation, with one
   * FE_Q cell for each knot span. The triangulation only says how the cells
   * meet; the reference map gives the geometry.
   */
  std::unique_ptr<Cells>
  triangulated_cells(const Mesh &mesh);

  /** The same elements straight from the B-splines, all on this rank. */
  std::unique_ptr<Cells>
  tabulated_cells(const Mesh &mesh);
} // namespace harmap
