#pragma once
#include "spline/knot_vector.h"

namespace harmap
{
  /** A curve's point and first derivative. */
  struct CurvePoint
  {
    Point value;
    Point tangent;
  };

  /** Evaluates the curve's piece on a span, which gives one-sided limits at
   * knots. */
  CurvePoint
  evaluate(const Curve &curve, unsigned int span, double t);

  CurvePoint
  evaluate(const Curve &curve, double t);

  /** The same curve run backwards, on the same parameter range. */
  Curve
  reversed(const Curve &curve);

  /** Whether the weights differ from each other. */
  bool
  is_rational(const Curve &curve);

  /** Whether two curves have the same knots, weights and control points. The
   * first tolerance holds for knots and weights. */
  bool
  conform(const Curve &a,
          const Curve &b,
          double knot_tolerance,
          double point_tolerance);

  /** The straight line from a to b, on [0, 1]. */
  Curve
  line(Point a, Point b);

  /** The length between two parameters, given in either order. */
  double
  arc_length(const Curve &curve, double begin, double end);
} // namespace harmap
