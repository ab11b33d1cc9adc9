#pragma once
#include "control/sides/walls.h"
#include "pipeline/solution.h"

/** What the controls have done to a map. */
namespace harmap
{
  /** The figures of Report::before_control and Report::after_control. */
  std::map<std::string, double>
  control_measures(const Task &task,
                   const Solution &solution,
                   const std::vector<Wall> &walls);

  /** A sentence on each of those figures that has become much worse. */
  std::vector<std::string>
  side_effects(const ControlParameters &parameters, const Report &report);
} // namespace harmap
