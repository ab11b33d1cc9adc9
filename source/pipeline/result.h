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

  /** Throws the NoCertificate that says where a solution fails and what to try.
   */
  [[noreturn]] void
  give_up(const Task &task, const Solution &solution);
} // namespace harmap
