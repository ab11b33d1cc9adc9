#pragma once
#include "pipeline/economy/knot_plan.h"

namespace harmap
{
  /**
   * Lowers the estimate of a certified map, which stays certified. Its boundary
   * slides along the rails if it has any.
   *
   * With a plan, the map is a sketch that stands for the planned knots, and a
   * sliding boundary follows the outline loosely.
   */
  void
  move_points(Task &task,
              Solution &solution,
              const std::vector<Cell> &cells,
              const Stopping &stopping,
              const KnotPlan *plan = nullptr,
              double firmness = 1);

  /**
   * Raises the loads to what the angles need: a span is kept as far as the
   * knot lines bend or speed up in it, and with @p mends it is cut if a cell's
   * angles have stayed poor. True if one is.
   */
  bool
  add_angle_loads(const Solution &solution,
                  const std::vector<Cell> &cells,
                  bool mends,
                  Loads &loads);

  /** For each span of each rail, its distance from the outline over the
   * tolerance. */
  using Misfits = std::vector<std::vector<double>>;

  Misfits
  misfits(const Task &task, const Solution &solution);

} // namespace harmap
