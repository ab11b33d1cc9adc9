#pragma once
#include "pipeline/solution.h"

namespace harmap
{
  /** How well a layout has served. */
  struct Grade
  {
    /**
     * The least scaled Jacobian, except that a patch in an acute corner of the
     * outline is measured against that corner. 0 without a map.
     */
    double quality = 0;
    /** Solution::cost, with a surcharge for a poor quality. */
    double price = HUGE_VAL;
    /** Those that fold, once for each such cell, or else those with the poorest
     * angles. */
    std::vector<unsigned int> poor_patches = {};
  };

  Grade
  grade(const Solution &solution);

  /** The highest Grade::quality that the corners of an outline of one loop
   * allow on a layout. */
  double
  quality_bound(const Outline &outline, const Layout &layout);
} // namespace harmap
