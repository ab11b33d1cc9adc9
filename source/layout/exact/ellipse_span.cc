#include "layout/exact/ellipse_span.h"

#include "spline/curve.h"
#include "spline/knot_insertion.h"

namespace harmap
{
  std::optional<EllipseSpan>
  EllipseSpan::at(const Curve &curve, const unsigned int span)
  {
    if (curve.basis.degree != 2 || curve.weights.empty())
      return {};
    EllipseSpan arc;
    arc.begin = curve.basis.knots[span];
    arc.end = curve.basis.knots[span + 1];
    const Curve bezier = segment(curve, arc.begin, arc.end);
    const std::vector<Point> &b = bezier.points;
    arc.roots = {std::sqrt(bezier.weights[0]), std::sqrt(bezier.weights[2])};
    const double cosine = bezier.weights[1] / (arc.roots[0] * arc.roots[1]);
    arc.middle = (b[0] + b[2]) / 2;
    arc.half_chord = (b[2] - b[0]) / 2;
    arc.rise = cosine / (1 + cosine) * (b[1] - arc.middle);
    if (!(cosine < 1) || cross(arc.half_chord, arc.rise) == 0)
      return {};
    arc.half_angle = std::acos(cosine);
    return arc;
  }

  // With end weights of one, the parameter is linear in tan(angle / 2).
  double
  EllipseSpan::angle(const double t) const
  {
    const double a = roots[0] * (end - t), b = roots[1] * (t - begin);
    return 2 * std::atan((b - a) / (b + a) * std::tan(half_angle / 2));
  }

  double
  EllipseSpan::parameter(const double angle) const
  {
    const double s = std::tan(angle / 2) / std::tan(half_angle / 2),
                 a = (1 - s) / roots[0], b = (1 + s) / roots[1];
    return (a * begin + b * end) / (a + b);
  }

  Point
  EllipseSpan::point(const double angle) const
  {
    return middle + std::sin(angle) / std::sin(half_angle) * half_chord +
           (1 - std::pow(std::sin(angle / 2) / std::sin(half_angle / 2), 2)) *
             rise;
  }

  bool
  EllipseSpan::is_continued_by(const EllipseSpan &other,
                               const double distance) const
  {
    // The longer arc tells the ellipse better.
    if (other.half_angle > half_angle)
      return other.is_continued_by(*this, distance);
    // Either arc may run either way.
    for (const double way : {1, -1})
      for (const double other_way : {1, -1})
        {
          bool agrees = true;
          for (const double share : {0., 0.5, 1., 1.5, 2.})
            agrees =
              agrees &&
              norm(point(way * (half_angle + share * other.half_angle)) -
                   other.point(other_way * (share - 1) * other.half_angle)) <=
                distance;
          if (agrees)
            return true;
        }
    return false;
  }
} // namespace harmap
