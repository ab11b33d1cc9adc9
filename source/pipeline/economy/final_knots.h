#pragma once
#include "pipeline/solution.h"

/** The steps that add knots and leave the map as it is. */
namespace harmap
{
  /** Adds those that the estimate asks for at the given cell size, before a
   * solve on them. */
  Expected<Solution>
  refine_to_size(Task &task, Solution solution);

  /** Completes the knots that are handed out: for the cell size, Space/Knot
   * spans and the grading. */
  Expected<Solution>
  add_final_knots(Task &task, Solution solution);
} // namespace harmap
