#pragma once
#include "io/import/drawing.h"

namespace harmap::drawing
{
  /** A point or a vector in space. */
  struct Vector3
  {
    double x = 0, y = 0, z = 0;

    friend Vector3
    operator+(const Vector3 &a, const Vector3 &b)
    {
      return {a.x + b.x, a.y + b.y, a.z + b.z};
    }

    friend Vector3
    operator*(const double s, const Vector3 &a)
    {
      return {s * a.x, s * a.y, s * a.z};
    }

    friend Vector3
    operator-(const Vector3 &a, const Vector3 &b)
    {
      return a + -1. * b;
    }

    friend double
    dot(const Vector3 &a, const Vector3 &b)
    {
      return a.x * b.x + a.y * b.y + a.z * b.z;
    }

    friend Vector3
    cross(const Vector3 &a, const Vector3 &b)
    {
      return {
        a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
    }

    friend double
    norm(const Vector3 &a)
    {
      return std::sqrt(dot(a, a));
    }

    friend Vector3
    unit(const Vector3 &a)
    {
      return 1 / norm(a) * a;
    }
  };

  /** A NURBS curve in space: its plan, and the z of each control point. */
  struct SpaceCurve
  {
    Curve plan;
    std::vector<double> heights;

    Vector3
    point(const std::size_t i) const
    {
      return {plan.points[i].x, plan.points[i].y, heights[i]};
    }

    void
    set_point(const std::size_t i, const Vector3 &point)
    {
      plan.points[i] = {point.x, point.y};
      heights[i] = point.z;
    }
  };

  /** The map (a, b, c) -> origin + a u + b v + c w. */
  struct Frame
  {
    Vector3 u{1, 0, 0}, v{0, 1, 0}, w{0, 0, 1}, origin{};

    Vector3
    operator()(const Vector3 &p) const
    {
      return origin + p.x * u + p.y * v + p.z * w;
    }

    /** This map after another. */
    Frame
    operator*(const Frame &first) const;

    SpaceCurve
    operator()(SpaceCurve curve) const;

    /** The image of a curve in the plane c = 0. */
    SpaceCurve
    operator()(const Curve &curve) const;
  };

  SpaceCurve
  space_line(const Vector3 &from, const Vector3 &to);

  /** The curve with clamped knots. Throws if its numbers describe no spline. */
  SpaceCurve
  checked_spline(const SpaceCurve &curve, const std::string &place);

  /** How far a drawing of this size may leave its plane. */
  double
  plane_tolerance(double size, const Source &source);

  /**
   * Orthonormal axes u, v of the plane that holds the curves, if one does:
   * (x, y), (x, z) or (y, z) where these fit; else u is the projection of x,
   * and v rises with z.
   */
  std::optional<Frame>
  common_plane(const std::vector<SpaceCurve> &curves, const Source &source);

  /** The curve in the coordinates u and v of a plane. */
  Curve
  projected(const SpaceCurve &curve, const Frame &plane);
} // namespace harmap::drawing
