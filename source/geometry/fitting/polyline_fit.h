#pragma once
#include <harmap/spline/splines.h>

#include <optional>

namespace harmap
{
  /** Points joined by lines, each with a parameter. These start at 0 and never
   * fall. */
  struct Polyline
  {
    std::vector<Point> points;
    std::vector<double> parameters;
    /** The last point is the first, and is no more special than any other. */
    bool is_periodic = false;
  };

  /**
   * The least-squares cubic spline on the first of ever finer knots that keeps
   * within a tolerance of a polyline's vertices and edges; nothing if that
   * takes more than so many spans. Unless it is periodic, it has the polyline's
   * ends.
   */
  std::optional<Curve>
  fit_to_polyline(const Polyline &polyline,
                  double tolerance,
                  std::size_t most_spans);
} // namespace harmap
