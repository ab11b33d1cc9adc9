#pragma once
#include <harmap/outline/outline.h>

namespace harmap
{
  /**
   * Of the sides of a set of patches, the stretches that no other side covers.
   * Neighbours may differ in their knots and meet in T-junctions. Collapsed
   * sides are left out. @p tolerance is relative to the size of the whole.
   */
  std::vector<BoundaryCurve>
  uncovered_sides(const std::vector<BoundaryCurve> &sides, double tolerance);
} // namespace harmap
