#pragma once
#include "pipeline/control/controlled_map.h"

namespace harmap
{
  /** Gives the first knot span at the walls of the refined map its thickness,
   * or throws NoCertificate. */
  void
  add_layers(Task &task,
             ControlledMap &controlled,
             const std::vector<Wall> &walls);
} // namespace harmap
