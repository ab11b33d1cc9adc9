#pragma once
#include "pipeline/solution.h"

namespace harmap
{
  /** Throws InputError unless two outlines differ in nothing but the positions
   * of their control points and their boundary ids. */
  void
  require_same_structure(const Outline &before, const Outline &after);

  /**
   * The residual that a solution leaves. Moves keep it, so that they start from
   * the map that was returned, however far its last stage had converged.
   */
  Vector
  defect_of(const Task &task, const Solution &solution);

  /**
   * Carries a solution along as its boundary moves to the task's outline, with
   * the same space and equation. True if it arrives, converged and certified.
   */
  bool
  follow_boundary(Task &task, Solution &solution, const Vector &defect);
} // namespace harmap
