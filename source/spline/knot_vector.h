#pragma once
#include <harmap/spline/splines.h>

namespace harmap
{
  /** The highest degree of any spline. */
  constexpr unsigned int max_degree = 15;

  /** The degree + 1 B-splines that do not vanish on a knot span, at one point.
   */
  struct BasisValues
  {
    /** The index of the first of them. */
    unsigned int first;
    /** Entry [k][i] is the k-th derivative of function first + i. */
    std::array<std::array<double, max_degree + 1>, 3> derivatives;
  };

  /** Clamped knots on [0, 1], with equal spans. */
  KnotVector
  uniform_knots(unsigned int degree, unsigned int n_spans);

  /** The distinct knots of the parameter range, with its ends. */
  std::vector<double>
  breaks(const KnotVector &basis);

  /** Each interval from breaks[first] to breaks[last], cut into n equal steps.
   */
  std::vector<double>
  subdivided(const std::vector<double> &breaks,
             std::size_t first,
             std::size_t last,
             unsigned int n);

  /** For each non-empty span [knots[k], knots[k + 1]] of the parameter range,
   * k. */
  std::vector<unsigned int>
  spans(const KnotVector &basis);

  /** The k of the non-empty span that holds t; at a knot, the span on its
   * right. */
  unsigned int
  find_span(const KnotVector &basis, double t);

  unsigned int
  multiplicity(const KnotVector &basis, double t);

  /** Values and up to two derivatives of the polynomial pieces on a span. */
  BasisValues
  basis_values(const KnotVector &basis,
               unsigned int span,
               double t,
               unsigned int n_derivatives);

  /** The knot averages, one for each function. */
  std::vector<double>
  greville_points(const KnotVector &basis);

  /** The basis with more knots. */
  KnotVector
  with_knots(const KnotVector &basis, const std::vector<double> &knots);

  /** The basis with a knot in the middle of every span. */
  KnotVector
  bisected(const KnotVector &basis);

  /** The basis of t -> front() + back() - t. */
  KnotVector
  reversed(const KnotVector &basis);
} // namespace harmap
