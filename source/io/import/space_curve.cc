#include "io/import/space_curve.h"

#include "spline/checks.h"
#include "spline/knot_insertion.h"

#include <algorithm>

namespace harmap::drawing
{
  namespace
  {
    template <typename Measure>
    Vector3
    furthest(const std::vector<Vector3> &offsets, const Measure &measure)
    {
      return *std::max_element(offsets.begin(),
                               offsets.end(),
                               [&](const Vector3 &a, const Vector3 &b) {
                                 return measure(a) < measure(b);
                               });
    }

    /** Axes for the plane with a unit normal. */
    Frame
    axes_across(const Vector3 &normal)
    {
      const Vector3 first =
        std::abs(normal.x) < 1 - 1e-9 ? Vector3{1, 0, 0} : Vector3{0, 1, 0};
      const Vector3 u = unit(first - dot(first, normal) * normal),
                    v = cross(normal, u);
      // The plane is seen from above or, if it is upright, with z upwards.
      const double up = std::abs(normal.z) > 1e-9 ? normal.z : v.z;
      return {u, (up > 0 ? 1. : -1.) * v, normal};
    }
  } // namespace

  Frame
  Frame::operator*(const Frame &first) const
  {
    const Frame linear{u, v, w};
    return {
      linear(first.u), linear(first.v), linear(first.w), (*this)(first.origin)};
  }

  SpaceCurve
  Frame::operator()(SpaceCurve curve) const
  {
    for (std::size_t i = 0; i < curve.heights.size(); ++i)
      curve.set_point(i, (*this)(curve.point(i)));
    return curve;
  }

  SpaceCurve
  Frame::operator()(const Curve &curve) const
  {
    return (*this)(SpaceCurve{curve, std::vector<double>(curve.points.size())});
  }

  SpaceCurve
  space_line(const Vector3 &from, const Vector3 &to)
  {
    return {line({from.x, from.y}, {to.x, to.y}), {from.z, to.z}};
  }

  SpaceCurve
  checked_spline(const SpaceCurve &curve, const std::string &place)
  {
    Curve plan = curve.plan;
    check_curve(plan, place);
    std::vector<double> &knots = plan.basis.knots;
    const std::size_t p = plan.basis.degree, n = plan.points.size();
    const double begin = knots[p], range = knots[n] - begin;
    for (double &knot : knots)
      knot = (knot - begin) / range;
    if (!is_rational(plan))
      plan.weights.clear();
    Curve elevation = plan;
    for (std::size_t i = 0; i < n; ++i)
      elevation.points[i].x = curve.heights[i];
    SpaceCurve clamped{segment(plan, knots[p], knots[n]), {}};
    for (const Point point : segment(elevation, knots[p], knots[n]).points)
      clamped.heights.push_back(point.x);
    return clamped;
  }

  double
  plane_tolerance(const double size, const Source &source)
  {
    // Leaving the plane by e changes lengths only by e^2.
    constexpr double flat_share = 1e-5;
    return std::max(source.tolerance(size), flat_share * size);
  }

  std::optional<Frame>
  common_plane(const std::vector<SpaceCurve> &curves, const Source &source)
  {
    std::vector<Vector3> offsets;
    for (const SpaceCurve &curve : curves)
      for (std::size_t i = 0; i < curve.heights.size(); ++i)
        offsets.push_back(curve.point(i) - curves[0].point(0));
    if (offsets.empty())
      return Frame();
    const Vector3 far =
      furthest(offsets, [](const Vector3 &a) { return norm(a); });
    const Vector3 aside =
      furthest(offsets, [&](const Vector3 &a) { return norm(cross(far, a)); });
    const double allowed = plane_tolerance(norm(far), source);
    for (const Vector3 &normal : {Vector3{0, 0, 1},
                                  Vector3{0, 1, 0},
                                  Vector3{1, 0, 0},
                                  unit(cross(far, aside))})
      if (std::all_of(offsets.begin(), offsets.end(), [&](const Vector3 &a) {
            return std::abs(dot(a, normal)) <= allowed;
          }))
        return axes_across(normal);
    return std::nullopt;
  }

  Curve
  projected(const SpaceCurve &curve, const Frame &plane)
  {
    Curve result = curve.plan;
    for (std::size_t i = 0; i < result.points.size(); ++i)
      result.points[i] = {dot(curve.point(i), plane.u),
                          dot(curve.point(i), plane.v)};
    return result;
  }
} // namespace harmap::drawing
