#include "io/import/shapes.h"

#include "base/numbers.h"
#include "spline/knot_insertion.h"

#include <algorithm>

namespace harmap::drawing
{
  Box
  united(const Box &a, const Box &b)
  {
    return {{std::min(a.low.x, b.low.x), std::min(a.low.y, b.low.y)},
            {std::max(a.high.x, b.high.x), std::max(a.high.y, b.high.y)}};
  }

  Box
  box_of(const Curve &curve)
  {
    if (curve.basis.degree == 1)
      return box_around(curve.points);
    Box box;
    for (const double t : sample_parameters(curve, 8))
      box.add(evaluate(curve, t).value);
    return box;
  }

  Affine
  Affine::operator*(const Affine &first) const
  {
    const Affine linear{u, v, {}};
    return {linear(first.u), linear(first.v), (*this)(first.origin)};
  }

  Curve
  Affine::operator()(Curve curve) const
  {
    for (Point &point : curve.points)
      point = (*this)(point);
    return curve;
  }

  Affine
  translation(const Point shift)
  {
    return {{1, 0}, {0, 1}, shift};
  }

  Affine
  scaling(const double x, const double y)
  {
    return {{x, 0}, {0, y}};
  }

  Affine
  rotation(const double angle)
  {
    const Point u(std::cos(angle), std::sin(angle));
    return {u, left_of(u)};
  }

  double
  angle_between(const Point from, const Point to)
  {
    return std::atan2(cross(from, to), dot(from, to));
  }

  Curve
  bezier(std::vector<Point> points)
  {
    return {uniform_knots(points.size() - 1, 1), std::move(points)};
  }

  Curve
  unit_arc(const double start, const double sweep)
  {
    // Spans of up to 110 degrees: few, and of nearly even speed.
    const unsigned int n = std::clamp(
      std::isnan(sweep) ? 1. : std::ceil(std::abs(sweep) / (110 * pi / 180)),
      1.,
      4.);
    const double half = sweep / (2 * n);
    Curve arc{{2, {0}}, {}};
    for (unsigned int i = 0; i <= 2 * n; ++i)
      {
        const double weight = i % 2 == 0 ? 1 : std::cos(half);
        arc.points.push_back(rotation(start + i * half).u / weight);
        arc.weights.push_back(weight);
        if (i % 2 == 0)
          arc.basis.knots.insert(arc.basis.knots.end(), 2, i / (2. * n));
      }
    arc.basis.knots.push_back(1);
    return arc;
  }

  double
  foot_point(const Curve &curve, const Point target, double t)
  {
    const double begin = curve.basis.front(), end = curve.basis.back();
    CurvePoint foot = evaluate(curve, t);
    double damping = 1;
    for (unsigned int i = 0; i < 40; ++i)
      {
        const double next =
          std::clamp(t + damping * dot(target - foot.value, foot.tangent) /
                           std::max(dot(foot.tangent, foot.tangent), 1e-300),
                     begin,
                     end);
        if (!(std::abs(next - t) > 1e-13 * (end - begin)))
          break;
        const CurvePoint trial = evaluate(curve, next);
        const bool nearer =
          norm(target - trial.value) < norm(target - foot.value);
        damping = nearer ? 1 : damping / 8;
        if (nearer)
          {
            foot = trial;
            t = next;
          }
      }
    return t;
  }

  double
  foot_point(const Curve &curve, const Point target)
  {
    // Starting inside the spans tells the two ends of a closed curve apart.
    const std::vector<double> ts =
      sample_parameters(curve, curve.basis.degree == 1 ? 1 : 12);
    double best = ts[0], least = HUGE_VAL;
    for (std::size_t i = 1; i < ts.size(); ++i)
      {
        const double t = (ts[i - 1] + ts[i]) / 2;
        if (const double d = norm(evaluate(curve, t).value - target); d < least)
          {
            least = d;
            best = t;
          }
      }
    return foot_point(curve, target, best);
  }

  double
  distance(const Curve &curve, const Point target)
  {
    return norm(evaluate(curve, foot_point(curve, target)).value - target);
  }

  std::vector<double>
  sample_parameters(const Curve &curve, const unsigned int n)
  {
    const std::vector<double> ends = breaks(curve.basis);
    std::vector<double> parameters;
    for (std::size_t k = 0; k + 1 < ends.size(); ++k)
      for (unsigned int i = 0; i < n; ++i)
        parameters.push_back(ends[k] + (ends[k + 1] - ends[k]) * i / n);
    parameters.push_back(ends.back());
    return parameters;
  }

  std::vector<Curve>
  cut(const Curve &curve, const std::vector<double> &parameters)
  {
    if (parameters.empty())
      return {curve};
    std::vector<Curve> pieces;
    double begin = curve.basis.front();
    for (std::size_t i = 0; i <= parameters.size(); ++i)
      {
        const double end =
          i < parameters.size() ? parameters[i] : curve.basis.back();
        if (begin < end)
          pieces.push_back(segment(curve, begin, end));
        begin = end;
      }
    return pieces;
  }
} // namespace harmap::drawing
