#include "geometry/shapes.h"

#include "base/numbers.h"
#include "spline/knot_insertion.h"

#include <algorithm>

namespace harmap
{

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
  Affine::inverse() const
  {
    const double det = cross(u, v);
    const Affine linear{Point(v.y, -u.y) / det, Point(-v.x, u.x) / det};
    return {linear.u, linear.v, -linear(origin)};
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

  Curve
  bezier(std::vector<Point> points)
  {
    return {uniform_knots(points.size() - 1, 1), std::move(points)};
  }

  Curve
  unit_arc(const double start, const double sweep)
  {
    // Few spans, and of nearly even speed.
    constexpr double widest_span = 110 * pi / 180;
    const unsigned int n = std::clamp(
      std::isnan(sweep) ? 1. : std::ceil(std::abs(sweep) / widest_span),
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
      sample_parameters(curve, 4 * curve.basis.degree);
    std::pair nearest(HUGE_VAL, ts[0]);
    for (std::size_t i = 1; i < ts.size(); ++i)
      {
        const double t = (ts[i - 1] + ts[i]) / 2;
        nearest =
          std::min(nearest, {norm(evaluate(curve, t).value - target), t});
      }
    return foot_point(curve, target, nearest.second);
  }

  bool
  lies_on(const Curve &a, const Curve &b, const double tolerance)
  {
    double foot = b.basis.front();
    for (const double t : sample_parameters(a, 2 * a.basis.degree + 1))
      {
        const Point target = evaluate(a, t).value;
        const auto is_near = [&](const double s) {
          return norm(evaluate(b, foot = s).value - target) <= tolerance;
        };
        if (!is_near(foot_point(b, target, foot)) &&
            !is_near(foot_point(b, target)))
          return false;
      }
    return true;
  }

  bool
  is_straight(const Curve &curve, const double tolerance)
  {
    const Point start = curve.points.front(),
                chord = curve.points.back() - start;
    const double length = norm(chord), slack = tolerance * length;
    return length > 0 &&
           std::all_of(
             curve.points.begin(), curve.points.end(), [&](const Point point) {
               const double along = dot(chord, point - start);
               return std::abs(cross(chord, point - start)) <= slack &&
                      -slack <= along && along <= length * length + slack;
             });
  }

  Point
  secant(const Curve &curve, const double distance)
  {
    double near = curve.basis.front(), far = curve.basis.back();
    Point offset;
    for (unsigned int step = 0; step < 50; ++step)
      {
        const double t = (near + far) / 2;
        offset = evaluate(curve, t).value - curve.points.front();
        (norm(offset) < distance ? near : far) = t;
      }
    return offset;
  }

  std::vector<double>
  sample_parameters(const Curve &curve, const unsigned int n)
  {
    const std::vector<double> ends = breaks(curve.basis);
    return subdivided(ends, 0, ends.size() - 1, n);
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
} // namespace harmap
