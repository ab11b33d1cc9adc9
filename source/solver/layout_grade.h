#pragma once
#include "solver/pipeline.h"

namespace harmap
{
  /** How well a layout has served. */
  struct Grade
  {
    /**
     * The least scaled Jacobian, except that a patch in an acute corner of the
     * outline is measured against that corner. Negative if the attempt has
     * failed.
     */
    double quality;
    /** The quality less a price for each doubling of the patches; the higher,
     * the better. */
    double merit;
    /** Where the map folds, or the centres of the patches that miss the aim. */
    std::vector<Point> trouble;
  };

  Grade
  grade(const Attempt &attempt, double aim);
} // namespace harmap
