#pragma once
#include <harmap/point.h>

#include <algorithm>

namespace harmap
{
  /** The angle in [-pi, pi] by which a has to turn left to point along b. */
  inline double
  angle_between(const Point a, const Point b)
  {
    return std::atan2(cross(a, b), dot(a, b));
  }

  /** The vector turned left by a right angle. */
  inline Point
  left_of(const Point direction)
  {
    return {-direction.y, direction.x};
  }

  /** The vector at length one; the zero vector stays. */
  inline Point
  unit(const Point direction)
  {
    return direction / std::max(norm(direction), 1e-300);
  }
} // namespace harmap
