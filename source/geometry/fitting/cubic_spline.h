#pragma once
#include "spline/curve.h"

#include <optional>

namespace harmap
{
  /** What holds at the ends of a cubic spline. */
  struct SplineEnds
  {
    /** The derivatives at the start and the end, where they are given. */
    std::array<std::optional<Point>, 2> slopes = {};
    /** Elsewhere the end span is a parabola, or has no curvature at the end. */
    bool parabolic = false;
    /** The last point is the first, and the spline is smooth there. */
    bool periodic = false;
  };

  /** The derivatives at the points of the C2 cubic through them, whose
   * parameter is the chord length. Successive points must differ. */
  std::vector<Point>
  spline_slopes(const std::vector<Point> &points, const SplineEnds &ends);

  /** The cubic with these values and derivatives by chord length; its knots are
   * double only where the second derivative jumps. */
  Curve
  hermite_spline(const std::vector<Point> &points,
                 const std::vector<Point> &slopes);
} // namespace harmap
