#pragma once
#include "pipeline/solution.h"

namespace harmap
{
  /** Takes a map to the next one, or says why there is none. */
  using Operation = Expected<Solution> (*)(Task &, Solution);

  /** The way from an outline to its map. */
  struct Route
  {
    /** From a layout's empty space to a certified map that can be graded. */
    std::vector<Operation> on_each_layout;
    /** From the map of the best layout to the one that is handed out. */
    std::vector<Operation> on_best_layout;
  };

  Route
  route_for(const Parameters &parameters);

  /** Takes the steps in turn, up to the first setback. */
  Expected<Solution>
  run(Task &task, Expected<Solution> map, const std::vector<Operation> &steps);

  /** Searches the layouts, and takes the best one to its end. */
  Expected<Solution>
  compute_map(Task &task);

  /** The parameters with Space/Curves decided for a map that will not be moved.
   */
  Parameters
  for_one_solve(Parameters parameters);

  /** Throws InputError for parameters that do not go together. */
  void
  check_parameters(const Parameters &parameters);
} // namespace harmap
