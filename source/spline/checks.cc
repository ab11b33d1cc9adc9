#include "spline/checks.h"

#include "base/reject.h"
#include "spline/knot_vector.h"

namespace harmap
{
  namespace
  {
    /** Fourth powers of lengths must not overflow. */
    constexpr double largest_number = 1e60;

    bool
    is_usable(const double number)
    {
      return std::abs(number) <= largest_number;
    }
  } // namespace

  void
  check_basis(KnotVector &basis,
              const std::string &name,
              const double round_off)
  {
    const unsigned int p = basis.degree;
    std::vector<double> &knots = basis.knots;
    if (p < 1 || p > max_degree)
      reject(
        name, "the degree is ", p, ". Give one from 1 to ", max_degree, ".");
    if (knots.size() < 2 * p + 2)
      reject(name,
             "there are ",
             knots.size(),
             " knots, but degree ",
             p,
             " needs at least ",
             2 * p + 2,
             ". Write out repeated knots.");
    for (const double knot : knots)
      if (!is_usable(knot))
        reject(name,
               "a knot is ",
               knot,
               ". Give finite numbers below ",
               largest_number,
               ".");

    const double slack = round_off * std::abs(basis.back() - basis.front());
    for (std::size_t i = 1; i < knots.size(); ++i)
      if (std::abs(knots[i] - knots[i - 1]) <= slack)
        knots[i] = knots[i - 1];
      else if (knots[i] < knots[i - 1])
        reject(name,
               "the knots fall from ",
               exact_text(knots[i - 1]),
               " to ",
               exact_text(knots[i]),
               ". Give them in ascending order.");
    if (basis.back() - basis.front() < 1 / largest_number)
      reject(name,
             "the knots leave no parameter range, which starts and ends at ",
             basis.front(),
             ". Check the degree and the knots.");
  }

  void
  check_control_points(const std::vector<Point> &points,
                       const std::vector<double> &weights,
                       const std::size_t n,
                       const std::string &name)
  {
    if (points.size() != n)
      reject(name,
             "there are ",
             points.size(),
             " control points, but degree and knots call for ",
             n,
             ". In each direction, give as many as there are knots, less the "
             "degree, less one.");
    if (!weights.empty() && weights.size() != n)
      reject(name,
             "there are ",
             weights.size(),
             " weights for ",
             n,
             " control points. Give one for each.");
    for (const Point point : points)
      if (!is_usable(point.x) || !is_usable(point.y))
        reject(name,
               "a control point is ",
               point,
               ". Give finite numbers below ",
               largest_number,
               ".");
    for (const double weight : weights)
      if (!is_usable(weight) || weight < 1 / largest_number)
        reject(
          name, "a weight is ", weight, ". Give positive, finite weights.");
  }

  void
  check_curve(Curve &curve, const std::string &name)
  {
    check_basis(curve.basis, name);
    check_control_points(
      curve.points, curve.weights, curve.basis.n_functions(), name);
  }
} // namespace harmap
