#pragma once
#include <harmap/spline/splines.h>

#include <optional>

namespace harmap
{
  /** A run of lines. A closed one repeats its first point, which need not stay
   * where it is. */
  struct LineRun
  {
    std::vector<Point> points;
    bool is_closed = false;
  };

  /** The edges of a run from one vertex up to another; in a closed run, these
   * may count past its end. */
  struct SmoothedStretch
  {
    std::size_t first, last;
    /** The line or the spline that stands for them, if there is one. */
    std::optional<Curve> fit;
  };

  /**
   * Cuts a run at the corners that show above a tolerance, and at the ends of
   * long edges. Each stretch between them gets a line or a spline within that
   * tolerance, unless it would have about as many knots as the stretch has
   * vertices.
   */
  std::vector<SmoothedStretch>
  smoothed(const LineRun &run, double tolerance);
} // namespace harmap
