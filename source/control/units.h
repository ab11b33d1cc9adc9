#pragma once
#include <harmap/point.h>

namespace harmap
{
  /** The way from normalised coordinates to those of the user's functions. */
  struct Units
  {
    Point origin;
    double length = 1;

    Point
    to_user(const Point point) const
    {
      return origin + length * point;
    }
  };
} // namespace harmap
