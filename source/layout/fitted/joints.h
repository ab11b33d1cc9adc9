#pragma once
#include "layout/exact/arcs.h"
#include "layout/layout.h"

namespace harmap::meshing
{
  /**
   * A chain of opposite edges carries the knots of both its ends. A joint
   * between two curves is a C0 knot line, so its parameter is free: this gives
   * nearby joints of the two ends the same one, which saves a knot line and the
   * sliver span beside it. The boundary keeps its shape.
   */
  void
  align_joints(const Outline &outline, Layout &layout, Arcs arcs);
} // namespace harmap::meshing
