#pragma once
#include "pipeline/control/needs.h"
#include "pipeline/pipeline.h"

namespace harmap
{
  /**
   * Applies the controls to a
   * certified map, refines it by nested iteration, and reports the measures and
   * the control map. A setback says how far it got.
   *
   * The solution is left without a form if no single equation determines it:
   * after a coupled solve, right angles or layers.
   */
  Expected<Solution>
  apply_controls(Task &task, Solution solution);
} // namespace harmap
