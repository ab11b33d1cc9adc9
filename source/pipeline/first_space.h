#pragma once
#include "pipeline/solution.h"

namespace harmap
{
  /** The most that the memory is expected to hold. */
  double
  most_control_points(const Task &task, unsigned int degree);

  /** That number in words, for messages. */
  std::string
  limit_text(const Task &task, unsigned int degree);

  /** Why some knots, after so many bisections, would take too much memory, if
   * so. */
  std::optional<Setback>
  check_size(const Task &task,
             const Topology &topology,
             const std::vector<KnotVector> &chains,
             unsigned int n_bisections);

  /** The layout's space before refinement, unless the refined one is past the
   * limit. */
  Expected<Space>
  base_space(const Task &task, const Layout &layout);

  /** What the steps start from: a layout with its space, and no points yet. */
  Expected<Solution>
  empty_map(Task &task, Layout layout);
} // namespace harmap
