#pragma once
#include <harmap/point.h>

#include <cmath>

namespace harmap
{
  /** A rotation about the origin, followed by a translation. */
  struct Motion
  {
    /** Counter-clockwise, in radians. */
    double angle = 0;
    Point shift = {};

    /** The image of a direction. */
    Point
    turned(const Point v) const
    {
      const double c = std::cos(angle), s = std::sin(angle);
      return {c * v.x - s * v.y, s * v.x + c * v.y};
    }

    /** The image of a point. */
    Point
    operator()(const Point x) const
    {
      return turned(x) + shift;
    }
  };
} // namespace harmap
