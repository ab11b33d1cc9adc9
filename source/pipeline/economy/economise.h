#pragma once
#include "pipeline/economy/aim.h"
#include "pipeline/solution.h"

/** The steps that make a valid map cheap to compute on. */
namespace harmap
{

  /** Moves a sketch's points far enough to tell its cost. */
  Expected<Solution>
  rough_in(Task &task, Solution solution);

  /** Frees a sketch's boundary from the curves' own parameters, if that is
   * allowed and pays. */
  Expected<Solution>
  slide_boundary(Task &task, Solution solution);

  /** Places the knots and moves the points, in turn. */
  Expected<Solution>
  place_knots(Task &task, Solution solution);

  /** Takes the points to the estimate's minimum, so that the map can be
   * differentiated. */
  Expected<Solution>
  settle_points(Task &task, Solution solution);

  /** The same on knots that the estimate has not placed, for the map that its
   * own would give. */
  Expected<Solution>
  settle_sketch(Task &task, Solution solution);

  /** A finished map's cells, with the aim that its points were moved for. */
  std::vector<Cell>
  working_cells(const Task &task, const Solution &solution);
} // namespace harmap
