#pragma once
#include "pipeline/solution.h"

/**
 * An outline often has many more knots than its shape needs. The hard
 * nonlinear work is then done on a sketch: the same layout with few knots.
 */
namespace harmap
{
  /** The sketch of a solution's space, or that space if little is gained. */
  Space
  sketch_space(const Task &task, const Solution &solution);

  /**
   * Takes a valid map from a sketch to the full knots and the true boundary.
   * The map that results is nearly always valid, but is not certified yet.
   */
  void
  fill_in(Task &task, Solution &solution, const Space &full);
} // namespace harmap
