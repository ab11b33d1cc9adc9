#pragma once
#include "outline/loop_path.h"

namespace harmap
{
  /** A place on a loop. */
  struct Foot
  {
    /** As in LoopPath. */
    double position;
    Point point;
    /** Of length one. */
    Point normal;
  };

  /** The shape of a loop, apart from how its curves are parameterised. */
  class Track
  {
  public:
    /** A knot or a joint, with the jumps of the direction, the curvature and
     * the curvature's slope there. */
    struct Break
    {
      double position;
      std::array<double, 3> jumps;
      /** The lengths to the previous and the next one. */
      std::array<double, 2> room;
      /** Whether a map needs a control point here: at a kink that no smooth
       * curve follows within the tolerance, or where the boundary id changes.
       */
      bool is_corner;
    };

    Track(std::shared_ptr<const Outline> outline, unsigned int loop);

    const LoopPath &
    path() const
    {
      return loop;
    }

    /** The nearest place to a point, searched from a position. */
    Foot
    foot(Point point, double position) const;

    /** Those from one position to another, inclusive, with positions in that
     * range. */
    std::vector<Break>
    breaks(double from, double to) const;

    bool
    has_corner_at(double position) const;

    /** The lowest derivative, 1 to 3, whose jump a spline with spans of a
     * length cannot follow within the tolerance unless it has a knot there;
     * else 0. */
    unsigned int
    order(const Break &at, double span) const;

    /** Positions that differ by less are the same. */
    double
    slack() const
    {
      return 1e-9 * loop.length();
    }

  private:
    std::shared_ptr<const Outline> kept_outline;
    LoopPath loop;
    double tolerance;
    std::vector<Break> all_breaks;
  };
} // namespace harmap
