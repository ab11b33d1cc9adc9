#pragma once
#include <harmap/spline/splines.h>

#include <string>

/** Checks of splines from outside. They throw an InputError that starts with
 * the spline's name. */
namespace harmap
{
  /** Checks degree and knots, and makes knots equal that differ by at most the
   * share @p round_off of the range. */
  void
  check_basis(KnotVector &basis,
              const std::string &name,
              double round_off = 1e-11);

  /** Checks that there are @p n finite points, and @p n positive weights or
   * none. */
  void
  check_control_points(const std::vector<Point> &points,
                       const std::vector<double> &weights,
                       std::size_t n,
                       const std::string &name);

  /** Both of the above. */
  void
  check_curve(Curve &curve, const std::string &name);
} // namespace harmap
