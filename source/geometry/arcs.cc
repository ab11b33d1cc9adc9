#include "geometry/arcs.h"

#include "spline/knot_insertion.h"
#include "spline/quadrature.h"

namespace harmap
{
  namespace
  {
    /** The least speed along the chord, as a share of the mean. */
    constexpr double least_speed = 0.05;

    /** The greatest ratio of weights; even ones keep Gauss quadrature accurate.
     */
    constexpr double weight_ratio = 2;

    /** The halvings that resolve speeds down to 1e-6 of a span's mean. */
    constexpr unsigned int most_halvings = 17;

    /** The tangent is a positive combination of the control polygon's legs. */
    bool
    is_arc(const Curve &bezier)
    {
      const Point along = chord(bezier);
      for (unsigned int i = 0; i < bezier.basis.degree; ++i)
        {
          const Point leg = bezier.points[i + 1] - bezier.points[i];
          if (dot(leg, along) <=
                least_speed * dot(along, along) / bezier.basis.degree ||
              dot(leg, along) < std::sqrt(3.) * std::abs(cross(leg, along)))
            return false;
        }
      const auto [least, most] =
        std::minmax_element(bezier.weights.begin(), bezier.weights.end());
      return bezier.weights.empty() || *most < weight_ratio * *least;
    }

    /** Halves a piece until it is arcs, or is lost in round-off. */
    void
    divide(Arc arc,
           const unsigned int depth,
           std::vector<Arc> &arcs,
           std::optional<Point> &stop)
    {
      const Point start = arc.bezier.points.front();
      if (is_arc(arc.bezier))
        return arcs.push_back(std::move(arc));
      if (depth == most_halvings ||
          box_around(arc.bezier.points).size() <= 1e-14 * norm(start))
        {
          stop = stop.value_or(start);
          return arcs.push_back(std::move(arc));
        }
      auto [left, right] = halves(arc.bezier);
      const double middle = (arc.begin + arc.end) / 2;
      divide(
        {std::move(left), arc.curve, arc.begin, middle}, depth + 1, arcs, stop);
      divide(
        {std::move(right), arc.curve, middle, arc.end}, depth + 1, arcs, stop);
    }
  } // namespace

  std::vector<Curve>
  bezier_pieces(const Curve &curve)
  {
    std::vector<Curve> pieces;
    for (const unsigned int k : spans(curve.basis))
      pieces
        .emplace_back(
          segment(curve, curve.basis.knots[k], curve.basis.knots[k + 1]))
        .basis = uniform_knots(curve.basis.degree, 1);
    return pieces;
  }

  std::array<Curve, 2>
  halves(const Curve &bezier)
  {
    // De Casteljau's scheme, whose last column stays in the right half.
    std::array<Curve, 2> parts{bezier, bezier};
    std::vector<Point> &p = parts[1].points;
    std::vector<double> &w = parts[1].weights;
    for (std::size_t level = 1; level < p.size(); ++level)
      {
        for (std::size_t i = 0; i + level < p.size(); ++i)
          {
            p[i] += (w.empty() ? 0.5 : w[i + 1] / (w[i] + w[i + 1])) *
                    (p[i + 1] - p[i]);
            if (!w.empty())
              w[i] = (w[i] + w[i + 1]) / 2;
          }
        parts[0].points[level] = p[0];
        if (!w.empty())
          parts[0].weights[level] = w[0];
      }
    return parts;
  }

  std::optional<Point>
  append_arcs(const Curve &curve,
              const unsigned int index,
              std::vector<Arc> &arcs)
  {
    const std::vector<double> knots = breaks(curve.basis);
    std::vector<Curve> pieces = bezier_pieces(curve);
    std::optional<Point> stop;
    for (std::size_t k = 0; k < pieces.size(); ++k)
      {
        if (k > 0)
          pieces[k].points.front() = arcs.back().bezier.points.back();
        divide(
          {std::move(pieces[k]), index, knots[k], knots[k + 1]}, 0, arcs, stop);
      }
    return stop;
  }

  double
  swept_area(const Curve &curve, const Point origin)
  {
    // Exact for every polynomial degree.
    static const QuadratureRule rule = gauss_rule(max_degree + 1);
    double area = 0;
    for (const unsigned int k : spans(curve.basis))
      for (unsigned int q = 0; q < rule.points.size(); ++q)
        {
          const double start = curve.basis.knots[k],
                       width = curve.basis.knots[k + 1] - start;
          const CurvePoint at =
            evaluate(curve, k, start + width * rule.points[q]);
          area +=
            width * rule.weights[q] * cross(at.value - origin, at.tangent) / 2;
        }
    return area;
  }
} // namespace harmap
