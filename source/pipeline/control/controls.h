#pragma once
#include "pipeline/control/needs.h"
#include "pipeline/pipeline.h"

namespace harmap
{
  /**
   * Applies the controls to a
   * certified map, refines it by nested iteration, and reports the measures and
   * the control map. A setback says how far it got.

   */
  Expected<Solution>
  apply_controls(Task &task, Solution solution);
} // namespace harmap
