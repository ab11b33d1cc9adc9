#pragma once
#include "pipeline/solution.h"

namespace harmap
{
  /** How well a layout has served. */
  struct Grade
  {
    /**
     * The least scaled Jacobian, except that a patch in an acute corner of the
     * outline is measured against that corner.
     */
    double quality = 0;
    /** The quality less a share for each doubling of the patches, or minus the
     * number of folds; the higher, the better. */
    double merit = -HUGE_VAL;
    /** The worst point of each cell that misses the aim and is among the
     * poorest. */
    std::vector<Certificate::Fault> poor_cells = {};
  };

  Grade
  grade(const Solution &solution, double aim);

  /** The highest Grade::quality that the corners of an outline of one loop
   * allow on a layout. */
  double
  quality_bound(const Outline &outline, const Layout &layout);
} // namespace harmap
