#pragma once
#include "layout/fitted/mesh.h"

namespace harmap::meshing
{
  /** One step that lowers the cost: an inner vertex moves, one on the boundary
   * slides. */
  void
  relax(Mesh &mesh, unsigned int vertex);

  /** Relaxes each vertex once. */
  void
  relax_all(Mesh &mesh);

  /** Relaxes vertices until the mesh costs less than a limit, or is unlikely
   * to. */
  void
  relax_below(Mesh &mesh,
              const std::vector<unsigned int> &vertices,
              double limit);

  /** Slides the boundary vertices to the outline's knots where that costs
   * little, which avoids sliver spans. */
  void
  snap_to_knots(Mesh &mesh);
} // namespace harmap::meshing
