#pragma once
#include "io/import/import.h"

#include <harmap/outline/parameters.h>

namespace harmap
{
  /**
   * Makes one outline of drawings: brings them to the unit of the first that
   * states one, arranges them together, and keeps the curves that bound the
   * region. @p exact are further curves, which may close their loops and stay
   * as they are. Gives each drawing's curves, with boundary ids from 0. Throws
   * UnclearDrawing.
   */
  std::vector<std::vector<BoundaryCurve>>
  trace_outline(const std::vector<Drawing *> &drawings,
                const std::vector<BoundaryCurve> &exact);

  /** The outline of drawings whose parameters ask for a Partition. */
  Outline
  trace_partition(const std::vector<Drawing *> &drawings,
                  const GeometryParameters &geometry);
} // namespace harmap
