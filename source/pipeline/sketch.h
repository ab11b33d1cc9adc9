#pragma once
#include "pipeline/solution.h"

/**
 * An outline often has many more knots than its shape needs. The hard
 * nonlinear work is then done on a sketch: the same layout with few knots.
 */
namespace harmap
{
  /** Leaves the space as it is if little is gained. */
  Expected<Solution>
  reduce_to_sketch(Task &task, Solution solution);

  /** Takes a valid map from a sketch to the full knots and the true boundary.
   */
  Expected<Solution>
  fill_in(Task &task, Solution solution);

  /** Takes a valid map to other knots and the true boundary; true if it has a
   * certificate there. If it folds, it is untangled only on request. */
  bool
  transfer(Task &task, Solution &solution, const Space &space, bool untangles);
} // namespace harmap
