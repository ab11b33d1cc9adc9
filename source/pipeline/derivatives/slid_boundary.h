#pragma once
#include "pipeline/solution.h"

namespace harmap
{
  /** Throws InputError for a map whose boundary cannot slide. */
  void
  require_slidable(const Solution &solution);

  /**
   * Lowers the estimate of a certified map on its own knots, while the boundary
   * points slide along the outline. They go as far as keeps the boundary within
   * the tolerance. If that is nowhere, the result has a note instead.
   */
  Solution
  with_slid_boundary(Task &task, Solution solution);
} // namespace harmap
