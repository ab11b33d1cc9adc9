#pragma once
#include "pipeline/solution.h"

namespace harmap
{
  /** The layout's space before refinement, unless the refined one is past the
   * limit. */
  Expected<Space>
  base_space(const Task &task, const Layout &layout);

  /** What the steps start from: a layout with its space, and no points yet. */
  Expected<Solution>
  empty_map(Task &task, Layout layout);
} // namespace harmap
