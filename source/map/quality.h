#pragma once
#include "base/parallel.h"
#include "map/weighted_patches.h"

#include <harmap/map/quality.h>

namespace harmap
{
  /** Integrates with degree + 2 Gauss points, and with more on a rational
   * patch. The ranks share the cells. */
  Quality
  measure_quality(const WeightedPatches &patches, const Ranks &ranks = {});

  /** In the order of their names. */
  std::vector<double>
  material_areas(const Map &map);
} // namespace harmap
