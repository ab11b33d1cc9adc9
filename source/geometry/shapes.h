#pragma once
#include "geometry/box_tree.h"
#include "geometry/plane.h"
#include "spline/curve.h"

namespace harmap
{
  /** A curve, or a piece of one, with the number that its owner knows it by. */
  struct Stretch
  {
    Curve curve;
    unsigned int source = 0;
  };

  using Stretches = std::vector<Stretch>;

  /** The member `curve` of each item, with the item's index as its source. */
  template <typename Item>
  Stretches
  stretches_of(const std::vector<Item> &items)
  {
    Stretches result(items.size());
    for (unsigned int i = 0; i < items.size(); ++i)
      result[i] = {items[i].curve, i};
    return result;
  }

  /** The box of a few points on each span. */
  Box
  box_of(const Curve &curve);

  template <typename Item>
  Box
  box_of(const std::vector<Item> &items)
  {
    Box box;
    for (const Item &item : items)
      box.add(box_of(item.curve));
    return box;
  }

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

    Affine
    inverse() const;
  };

  Affine
  translation(Point shift);

  Affine
  scaling(double x, double y);

  Affine
  rotation(double angle);

  Curve
  bezier(std::vector<Point> points);

  /** An exact arc of the unit circle; a negative sweep runs clockwise. */
  Curve
  unit_arc(double start, double sweep);

  /** The parameter of the point nearest to a target, by Newton steps from t. */
  double
  foot_point(const Curve &curve, Point target, double t);

  /** The same, from the nearest of a few points on each span. */
  double
  foot_point(const Curve &curve, Point target);

  /** Whether a is within a tolerance of b, at more points on each span than
   * determine it. */
  bool
  lies_on(const Curve &a, const Curve &b, double tolerance);

  /** Whether a curve runs from end to end within a tolerance of its chord. */
  bool
  is_straight(const Curve &curve, double tolerance);

  /** From a curve's start to its point at a distance, or to its end if it stays
   * nearer. */
  Point
  secant(const Curve &curve, double distance);

  /** Parameters that cut each span into n equal parts, with both ends. */
  std::vector<double>
  sample_parameters(const Curve &curve, unsigned int n);

  /** The curve cut at ascending parameters inside its range. */
  std::vector<Curve>
  cut(const Curve &curve, const std::vector<double> &parameters);
} // namespace harmap
