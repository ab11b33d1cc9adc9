#pragma once
#include "spline/knot_vector.h"

namespace harmap
{
  /** A patch's point with its derivatives. */
  struct PatchPoint
  {
    Point value, du, dv;
    Point duu, duv, dvv;
  };

  /** Evaluates the patch's piece on a pair of spans, with up to two
   * derivatives. */
  PatchPoint
  evaluate(const Patch &patch,
           std::array<unsigned int, 2> spans,
           Point at,
           unsigned int n_derivatives = 1);

  PatchPoint
  evaluate(const Patch &patch, Point at, unsigned int n_derivatives = 1);

  /** The direction, 0 for u and 1 for v, that runs along a side. */
  constexpr unsigned int
  direction_along(const unsigned int side)
  {
    return 1 - side / 2;
  }

  /** Whether a side's parameter runs counter-clockwise around the unit square.
   */
  constexpr bool
  runs_counter_clockwise(const unsigned int side)
  {
    return side == 1 || side == 2;
  }

  /** The point of the unit square at parameter t of a side. */
  Point
  point_on_side(unsigned int side, double t);

  /** The indices of the control points along a side of a patch with these
   * bases. */
  std::vector<unsigned int>
  side_indices(const std::array<KnotVector, 2> &bases, unsigned int side);

  /** A side of a patch with clamped knots. */
  Curve
  side_curve(const Patch &patch, unsigned int side);

  /** The bilinear patch with the corners (0, 0), (1, 0), (1, 1), (0, 1). */
  Patch
  bilinear_patch(const std::array<Point, 4> &corners);

  /** Replaces the inner control points by the bilinearly blended Coons patch of
   * the sides. */
  void
  fill_with_coons(Patch &patch);
} // namespace harmap
