#pragma once
#include "pipeline/solution.h"

#include <harmap/map/map.h>

namespace harmap
{
  /** The solution in the user's coordinates. */
  Map
  map_of(const Task &task, const Solution &solution);

  /** That map, with its certificate checked once more after the round-off of
   * scaling back. */
  Map
  certified_map(Task &task, const Solution &solution);

  /** Says where a solution fails, and what to try. */
  Setback
  no_certificate(const Task &task, const Solution &solution);
} // namespace harmap
