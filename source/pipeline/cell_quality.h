#pragma once
#include "forms/distortion.h"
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
  void
  rough_in_quality(Task &task,
                   Solution &solution,
                   const std::vector<Rectangle> &rectangles);

  /** The remaining rounds. The last converges, so that the map can be
   * differentiated. */
  void
  finish_quality(Task &task,
                 Solution &solution,
                 const std::vector<Rectangle> &rectangles);
} // namespace harmap
