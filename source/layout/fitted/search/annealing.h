#pragma once
#include "base/random.h"
#include "layout/fitted/mesh.h"

namespace harmap::meshing
{
  /** Coarsens a triangulation into a draft: few faces, and triangles only where
   * they save much. */
  void
  coarsen(Mesh &mesh, Random &random);

  /** Turns a draft into a mesh of quadrilaterals, with a ring along each wall.
   */
  void
  make_quadrilaterals(Mesh &mesh, bool every_face);

  /**
   * Lowers the cost of a mesh of quadrilaterals by simulated annealing; if @p
   * emphasised_only, around the vertices with an emphasis.
   */
  void
  anneal(Mesh &mesh, Random &random, bool emphasised_only);
} // namespace harmap::meshing
