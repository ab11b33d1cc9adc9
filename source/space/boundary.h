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

  /** Sets the coefficients of x along a side to the interpolant of a function.
   */
  void
  interpolate_side(const Space &space,
                   unsigned int patch,
                   unsigned int side,
                   const std::function<Point(double)> &function,
                   Vector &x);

  /** Sets the fixed coefficients of x. */
  void
  impose(const Constraints &constraints, Vector &x);

  /** Replaces the fixed rows of a residual by x - values. */
  void
  constrain_rows(const Constraints &constraints,
                 const Vector &x,
                 Vector &residual);

  /** Each interface once. */
  std::vector<Map::Interface>
  interfaces_of(const Topology &topology);

  /** The Map of patches on a layout, with its interfaces and boundary ids. */
  Map
  make_map(const Outline &outline,
           const Layout &layout,
           const Topology &topology,
           std::vector<Patch> patches,
           std::vector<std::vector<double>> weights = {});
} // namespace harmap
