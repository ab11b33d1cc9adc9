#pragma once
#include <harmap/spline/splines.h>

#include <optional>

namespace harmap
{
  /**
   * A knot span of a quadratic NURBS curve that is an arc of an ellipse. Its
   * angles are those of the circle whose affine image the ellipse is, counted
   * from the middle of the arc.
   */
  class EllipseSpan
  {
  public:
    /** Nothing for a span of any other shape or degree. */
    static std::optional<EllipseSpan>
    at(const Curve &curve, unsigned int span);

    /** At a parameter of the curve. */
    double
    angle(double t) const;

    /** The inverse of angle(). */
    double
    parameter(double angle) const;

    /** Whether another span goes on from an end of this one along the same
     * ellipse, up to a distance. */
    bool
    is_continued_by(const EllipseSpan &other, double distance) const;

  private:
    /** Also beyond the arc's ends. */
    Point
    point(double angle) const;

    double begin = 0, end = 0;
    /** The roots of the weights at the ends. */
    std::array<double, 2> roots{};
    double half_angle = 0;
    /** The chord's middle, half the chord, and the way from the former to the
     * arc's middle. */
    Point middle, half_chord, rise;
  };
} // namespace harmap
