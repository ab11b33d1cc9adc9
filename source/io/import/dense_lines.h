#pragma once
#include "geometry/arrangement/network.h"
#include "geometry/fitting/smoothing.h"
#include "io/import/drawing.h"

/** Curves that were saved as many short lines. */
namespace harmap::drawing
{
  /** The network's curves, with splines for the long runs of lines that are
   * smooth within the tolerance. @p size is the drawing's. */
  Stretches
  with_smooth_runs(const Network &network, double size, Source &source);

  /** If very many corners are left in some runs, notes the least tolerance that
   * would smooth most of them. */
  void
  advise_on_corners(std::size_t n_corners,
                    const std::vector<LineRun> &runs,
                    double size,
                    Source &source);
} // namespace harmap::drawing
