#pragma once
#include "geometry/fitting/corners.h"
#include "geometry/shapes.h"

namespace harmap
{
  /**
   * Lines, and cubic splines that do not overshoot, from corner to corner of a
   * loop. Each has the vertex at which it starts as its source. Where splines
   * would cross in a narrow place, the loop's edges are straightened.
   */
  Stretches
  curves_through(SampledLoop &loop, double tolerance);
} // namespace harmap
