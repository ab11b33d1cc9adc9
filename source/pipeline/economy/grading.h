#pragma once
#include "pipeline/solution.h"

namespace harmap
{
  /**
   * The solution's knots, and Space/Graded layers more on each side of each
   * re-entrant corner and chosen point, at distances that fall geometrically.
   */
  Expected<std::vector<KnotVector>>
  graded_knots(const Task &task, const Solution &solution);
} // namespace harmap
