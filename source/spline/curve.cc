#include "spline/curve.h"

#include "spline/quadrature.h"

#include <algorithm>

namespace harmap
{
  CurvePoint
  evaluate(const Curve &curve, const unsigned int span, const double t)
  {
    const BasisValues basis = basis_values(curve.basis, span, t, 1);
    // Sums of differences keep the tangent accurate far from the origin.
    const Point origin = curve.points[basis.first];
    Point sum, slope;
    double weight = 0, weight_slope = 0;
    for (unsigned int i = 0; i <= curve.basis.degree; ++i)
      {
        const double w =
          curve.weights.empty() ? 1. : curve.weights[basis.first + i];
        const Point offset = curve.points[basis.first + i] - origin;
        sum += w * basis.derivatives[0][i] * offset;
        slope += w * basis.derivatives[1][i] * offset;
        weight += w * basis.derivatives[0][i];
        weight_slope += w * basis.derivatives[1][i];
      }
    if (curve.weights.empty())
      return {origin + sum, slope};
    return {origin + sum / weight,
            (slope - weight_slope / weight * sum) / weight};
  }

  CurvePoint
  evaluate(const Curve &curve, const double t)
  {
    return evaluate(curve, find_span(curve.basis, t), t);
  }

  Curve
  reversed(const Curve &curve)
  {
    return {reversed(curve.basis),
            {curve.points.rbegin(), curve.points.rend()},
            {curve.weights.rbegin(), curve.weights.rend()}};
  }

  bool
  is_rational(const Curve &curve)
  {
    return std::any_of(
      curve.weights.begin(), curve.weights.end(), [&](const double w) {
        return std::abs(w / curve.weights[0] - 1) > 1e-14;
      });
  }

  bool
  conform(const Curve &a,
          const Curve &b,
          const double knot_tolerance,
          const double point_tolerance)
  {
    // Only the ratios of weights matter.
    const auto weight = [](const Curve &curve, const std::size_t i) {
      return curve.weights.empty() ? 1 : curve.weights[i] / curve.weights[0];
    };
    for (std::size_t i = 0; i < std::min(a.points.size(), b.points.size()); ++i)
      if (std::abs(weight(a, i) / weight(b, i) - 1) > knot_tolerance)
        return false;
    return std::equal(a.points.begin(),
                      a.points.end(),
                      b.points.begin(),
                      b.points.end(),
                      [&](const Point p, const Point q) {
                        return !(norm(p - q) > point_tolerance);
                      }) &&
           std::equal(a.basis.knots.begin(),
                      a.basis.knots.end(),
                      b.basis.knots.begin(),
                      b.basis.knots.end(),
                      [&](const double s, const double t) {
                        return std::abs(s - t) <= knot_tolerance;
                      });
  }

  Curve
  line(const Point a, const Point b)
  {
    return {uniform_knots(1, 1), {a, b}};
  }

  double
  arc_length(const Curve &curve, const double begin, const double end)
  {
    static const QuadratureRule rule = gauss_rule(12);
    const auto [from, to] = std::minmax(begin, end);
    double length = 0;
    for (unsigned int k = find_span(curve.basis, from);
         k <= find_span(curve.basis, to);
         ++k)
      {
        const double a = std::max(from, curve.basis.knots[k]),
                     b = std::min(to, curve.basis.knots[k + 1]);
        for (unsigned int q = 0; a < b && q < rule.points.size(); ++q)
          length +=
            (b - a) * rule.weights[q] *
            norm(evaluate(curve, k, a + (b - a) * rule.points[q]).tangent);
      }
    return length;
  }
} // namespace harmap
