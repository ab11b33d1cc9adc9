#pragma once
#include "pipeline/solution.h"

#include <harmap/map/map.h>

namespace harmap
{
  /**
   * Turns a map whose faces lie side by side into one with interfaces along the
   * inner lines, and with its materials, cracks and periodic pairs. Without a
   * Partition, the map stays as it is.
   */
  Map
  with_joined_faces(const Task &task, const Solution &solution, Map map);
} // namespace harmap
