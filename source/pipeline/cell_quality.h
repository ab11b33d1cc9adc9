#pragma once

#include "pipeline/solution.h"

namespace harmap
{
  /** Of each patch, at the points of on_closed_cells(). */
  std::vector<double>
  least_scaled_jacobians(const Solution &solution, unsigned int extra_points);

  /**
   * The first rounds of raising the least scaled Jacobian of a valid map:
   * enough to compare layouts. The map stays valid.
   */
  Expected<Solution>
  rough_in_quality(Task &task, Solution solution);

  /** The remaining rounds. The last converges, so that the map can be
   * differentiated. */
  Expected<Solution>
  finish_quality(Task &task, Solution solution);
} // namespace harmap
