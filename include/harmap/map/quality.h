#pragma once
#include <harmap/map/map.h>

namespace harmap
{
  /** Figures of a map, with J the derivative by the patch coordinates. */
  struct Quality
  {
    double area = 0;
    /** det J / (|x_u| |x_v|), least over 7 x 7 equally spaced points of each
     * closed cell. */
    double min_scaled_jacobian = 0;
    /** Its integral over each unit square, averaged over the patches. */
    double mean_scaled_jacobian = 0;
    /** Half the integral of tr G / det J, averaged over the patches; infinite
     * if det J is not positive at a Gauss point. */
    double winslow_per_patch = 0;
    /** The integral of (det J)^2, summed over the patches. */
    double area_functional = 0;
    /** The extremes of det J over the same points as the scaled Jacobian. */
    double min_det = 0;
    double max_det = 0;
  };

  /** Integrates with degree + 2 Gauss points. */
  Quality
  measure_quality(const Map &map);
} // namespace harmap
