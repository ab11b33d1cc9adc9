#pragma once
#include "geometry/box_tree.h"

#include <harmap/outline/outline.h>

namespace harmap
{
  /** A point for messages: to six digits of a size, however far from the
   * origin. */
  std::string
  place(Point point, double size);

  /** Coordinates in which a set of curves is centred and has size one. */
  struct Frame
  {
    /** Throws InputError if the curves are too small for double precision. */
    explicit Frame(const std::vector<BoundaryCurve> &curves);

    Point
    local(const Point global) const
    {
      return (global - centre) / size;
    }

    Curve
    local(Curve curve) const;

    /** A local point in the user's coordinates, for messages. */
    std::string
    place(Point local) const;

    /** Of the bounding box. */
    Point centre;
    double size = 1;
    /** The local distance that round-off in the control points can cause. */
    double noise = 0;
  };
} // namespace harmap
