#pragma once
#include "base/parallel.h"

#include <harmap/map/quality.h>

namespace harmap
{
  /** Integrates with degree + 2 Gauss points. The ranks share the cells. */
  Quality
  measure_quality(const std::vector<Patch> &patches, const Ranks &ranks = {});
} // namespace harmap
