#pragma once
#include "io/import/drawing.h"

#include <functional>

namespace harmap::drawing
{
  /**
   * Where wedges of a region meet in a single point, draws the tip of each back
   * by a distance, so that no loops touch. The curves there must end in
   * identical points. Gives the number of such points.
   */
  std::size_t
  open_pinches(Curves &boundary,
               const std::function<bool(Point)> &is_in_region,
               double distance);
} // namespace harmap::drawing
