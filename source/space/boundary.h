#pragma once
#include "space/equation.h"

#include <harmap/map/map.h>

/** Where a Space meets the outline. */
namespace harmap
{
  /** The boundary control points: the interpolant of each boundary edge's path.
   */
  Constraints
  boundary_constraints(const Outline &outline,
                       const Layout &layout,
                       const Space &space);

  /** Sets the fixed coefficients of x. */
  void
  impose(const Constraints &constraints, Vector &x);

  /** The Map of patches on a layout, with its interfaces and boundary ids. */
  Map
  make_map(const Outline &outline,
           const Layout &layout,
           const Topology &topology,
           std::vector<Patch> patches);
} // namespace harmap
