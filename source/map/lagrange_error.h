#pragma once
#include <harmap/map/map.h>

namespace harmap
{
  /**
   * How far polynomial cells are from a rational map, if they interpolate it at
   * equally spaced nodes and have the patch's highest degree. It is the largest
   * distance of points with the same parameters, taken midway between the
   * nodes. It is 0 for a map without weights.
   */
  double
  lagrange_error(const Map &map);
} // namespace harmap
