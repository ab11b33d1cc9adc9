#pragma once
#include <harmap/map/map.h>

namespace harmap
{
  /** The area that a cell would have with the Jacobian at a point. */
  double
  cell_area(const Map &map, Point x);

  /** The share of the boundary's length with these ids, or with any, along
   * which the first knot line is within 15% of a distance from it. */
  double
  share_at_distance(const Map &map,
                    double distance,
                    const std::vector<unsigned int> &ids = {});
} // namespace harmap
