#pragma once
#include "geometry/shapes.h"

#include <optional>

namespace harmap
{
  /** One Bezier curve on [0, 1] for each knot span. */
  std::vector<Curve>
  bezier_pieces(const Curve &curve);

  /** The two halves of a Bezier curve on [0, 1], each on [0, 1]. */
  std::array<Curve, 2>
  halves(const Curve &bezier);

  /** From the first control point to the last. */
  inline Point
  chord(const Curve &curve)
  {
    return curve.points.back() - curve.points.front();
  }

  /** A part of a curve: a Bezier curve whose tangent stays within 30 degrees of
   * its chord. */
  struct Arc
  {
    Curve bezier;
    unsigned int curve;
    /** The curve's parameters at both ends; in a loop, roughly the lengths
     * along it. */
    double begin;
    double end;
    unsigned int loop = 0;
  };

  /**
   * Appends the arcs of a curve, each starting exactly where the one before it
   * ends. Gives the first place where the speed vanishes, if it does; the tiny
   * piece there is no true arc.
   */
  std::optional<Point>
  append_arcs(const Curve &curve, unsigned int index, std::vector<Arc> &arcs);

  /** Half the integral of x dy - y dx, with x and y counted from an origin.
   * Around a loop, these add up to its area, which is positive if it runs
   * counter-clockwise. */
  double
  swept_area(const Curve &curve, Point origin);
} // namespace harmap
