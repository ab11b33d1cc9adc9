#pragma once
#include "pipeline/control/needs.h"
#include "pipeline/pipeline.h"

namespace harmap
{
  /**
   * Takes the place of complete() if wants_control(): applies the controls to a
   * certified map, refines it by nested iteration, and reports the measures and
   * the control map. Throws NoCertificate, which says how far it got.
   *
   * The solution is left without a form if no single equation determines it:
   * after a coupled solve, right angles or layers.
   */
  void
  apply_controls(Task &task, Attempt &attempt);
} // namespace harmap
