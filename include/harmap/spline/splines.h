#pragma once
#include <harmap/point.h>

#include <array>
#include <vector>

namespace harmap
{
  /** A B-spline basis in one variable. */
  struct KnotVector
  {
    unsigned int degree = 1;
    /** Ascending, with repetitions. */
    std::vector<double> knots;

    unsigned int
    n_functions() const
    {
      return knots.size() - degree - 1;
    }

    /** The start of the parameter range. */
    double
    front() const
    {
      return knots[degree];
    }

    /** The end of the parameter range. */
    double
    back() const
    {
      return knots[n_functions()];
    }
  };

  /** A planar B-spline or NURBS curve. */
  struct Curve
  {
    KnotVector basis;
    std::vector<Point> points;
    /** One for each point; empty for a polynomial curve. */
    std::vector<double> weights = {};
  };

  /**
   * A planar tensor-product B-spline patch. Its sides are numbered as the faces
   * of a deal.II cell: u = 0, u = 1, v = 0, v = 1.
   */
  struct Patch
  {
    std::array<KnotVector, 2> bases;
    /** The index along u runs fastest. */
    std::vector<Point> points;
  };
} // namespace harmap
