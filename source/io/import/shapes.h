#pragma once
#include "outline/box_tree.h"
#include "spline/curve.h"

namespace harmap::drawing
{
  /** The box around two others. */
  Box
  united(const Box &a, const Box &b);

  /** The box of a few points on each span. */
  Box
  box_of(const Curve &curve);

  /** The map (a, b) -> origin + a u + b v. */
  struct Affine
  {
    Point u{1, 0};
    Point v{0, 1};
    Point origin{};

    Point
    operator()(const Point point) const
    {
      return origin + point.x * u + point.y * v;
    }

    /** This map after another. */
    Affine
    operator*(const Affine &first) const;

    Curve
    operator()(Curve curve) const;
  };

  Affine
  translation(Point shift);

  Affine
  scaling(double x, double y);

  Affine
  rotation(double angle);

  /** The signed angle from one direction to another, within [-pi, pi]. */
  double
  angle_between(Point from, Point to);

  /** The vector turned left by a right angle. */
  inline Point
  left_of(const Point direction)
  {
    return {-direction.y, direction.x};
  }

  Curve
  bezier(std::vector<Point> points);

  /** An exact arc of the unit circle; a negative sweep runs clockwise. */
  Curve
  unit_arc(double start, double sweep);

  /** The parameter of the point nearest to a target, by Newton steps from t. */
  double
  foot_point(const Curve &curve, Point target, double t);

  /** The same, starting from the nearest of a few points on each span. */
  double
  foot_point(const Curve &curve, Point target);

  double
  distance(const Curve &curve, Point target);

  /** Parameters that cut each span into n equal parts, with both ends. */
  std::vector<double>
  sample_parameters(const Curve &curve, unsigned int n);

  /** The curve cut at ascending parameters inside its range. */
  std::vector<Curve>
  cut(const Curve &curve, const std::vector<double> &parameters);
} // namespace harmap::drawing
