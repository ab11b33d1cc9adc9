#pragma once
#include "geometry/shapes.h"

#include <functional>

namespace harmap
{
  /**
   * Where wedges of a region meet in a single point, draws the tip of each back
   * by a distance, so that no loops touch. The curves there must end in
   * identical points. Gives these points.
   */
  std::vector<Point>
  open_pinches(Stretches &boundary,
               const std::function<bool(Point)> &is_in_region,
               double distance);
} // namespace harmap
