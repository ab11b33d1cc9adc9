#pragma once
#include "spline/knot_vector.h"

#include <functional>

namespace harmap
{
  /**
   * Interpolation at the Greville points of a clamped basis. It reproduces
   * every spline of that basis, so it also serves for degree elevation and for
   * joining curves.
   */
  class Interpolation
  {
  public:
    explicit Interpolation(const KnotVector &basis);

    const std::vector<double> &
    points() const
    {
      return sites;
    }

    /** The control points of the spline that takes these values at points(). */
    std::vector<Point>
    solve(std::vector<Point> values) const;

    /** The transpose of solve(). */
    std::vector<Point>
    solve_transposed(std::vector<Point> values) const;

  private:
    /** The place of entry (i, j) in the band. */
    std::size_t
    index(const std::size_t i, const std::size_t j) const
    {
      return 2 * degree * i + j + degree;
    }

    std::size_t degree;
    std::vector<double> sites;
    /** The LU factors of the collocation matrix, which is totally positive and
     * needs no pivoting. */
    std::vector<double> band;
  };

  Curve
  interpolate(const KnotVector &basis,
              const std::function<Point(double)> &function);

  Patch
  interpolate(const std::array<KnotVector, 2> &bases,
              const std::function<Point(Point)> &function);
} // namespace harmap
