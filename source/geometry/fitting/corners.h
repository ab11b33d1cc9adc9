#pragma once
#include "geometry/plane.h"

#include <vector>

namespace harmap
{
  /** A closed polygon, and what it says of the curve that it samples. Edge i
   * leads from vertex i to vertex i + 1, and indices wrap around. */
  class SampledLoop
  {
  public:
    /** @p corner_angle is in radians; 0 detects the corners. @p noise is the
     * rounding of coordinates that are so dense that it shows in the turns, or
     * else 0. */
    SampledLoop(std::vector<Point> loop, double corner_angle, double noise);

    long
    size() const
    {
      return static_cast<long>(points.size());
    }

    Point
    point(long i) const;

    Point
    edge(long i) const;

    /** The angle by which the polygon turns left at a vertex. */
    double
    turn(long i) const;

    bool
    is_corner(long i) const;

    /** Whether the curve coincides with an edge. */
    bool
    is_straight(long i) const;

    /** Makes an edge straight, and its ends corners. */
    void
    straighten(long i);

  private:
    std::size_t
    wrapped(long i) const;

    bool
    looks_like_corner(long i) const;

    bool
    looks_straight(long i) const;

    bool
    ends_line_abruptly(long i, bool detect) const;

    /** The largest turn that rounding explains. */
    double
    noise_angle(long i) const;

    void
    break_short_stretches();

    double noise;
    std::vector<Point> points;
    std::vector<double> turns;
    std::vector<bool> corners;
    std::vector<bool> straight;
  };
} // namespace harmap
