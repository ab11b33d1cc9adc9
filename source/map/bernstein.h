#pragma once
#include "map/certificate.h"

namespace harmap
{
  /** A polynomial on the unit square, in the tensor-product Bernstein basis. */
  struct Bernstein
  {
    /** The degrees plus one. */
    std::array<unsigned int, 2> size;
    /** The index along u runs fastest. */
    std::vector<double> coefficients;

    double
    largest_magnitude() const;
  };

  /** A vector field, by components of the same degrees. */
  using BernsteinField = std::array<Bernstein, 2>;

  /** The polynomial a x b. */
  Bernstein
  cross(BernsteinField a, BernsteinField b);

  Bernstein
  product(const Bernstein &a, const Bernstein &b);

  /**
   * Values below this share of a polynomial's largest coefficient count as
   * zero. It is a thousand times the round-off of all subdivisions together.
   */
  constexpr double relative_zero = 1e-9;

  struct Sign
  {
    Certificate::Verdict verdict;
    /** The least value found, over the largest coefficient, and its place. */
    double least;
    Point at;
  };

  /**
   * Decides the sign of a polynomial whose coefficients are known to within an
   * error. The least coefficient bounds it from below, the corner coefficients
   * are values, and bisection closes the gap between the two.
   */
  Sign
  decide_sign(Bernstein polynomial, double error);
} // namespace harmap
