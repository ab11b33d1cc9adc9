#pragma once
#include "map/certificate.h"
#include "map/quality.h"

#include <string>

/** Words on a map, for the terminal and for captions. */
namespace harmap
{
  /** Such as "1 patch" or "3 patches". */
  std::string
  counted(std::size_t n, const std::string &one, const std::string &several);

  /** Summed over the patches. */
  std::size_t
  n_control_points(const std::vector<Patch> &patches);

  unsigned int
  highest_degree(const std::vector<Patch> &patches);

  /** Such as "3 patches of degree 2, 108 control points". */
  std::string
  size_summary(const std::vector<Patch> &patches);

  std::string
  quality_summary(const Quality &quality);

  /** Where the worst few faults lie. */
  std::vector<Point>
  fault_places(const WeightedPatches &patches, const Certificate &certificate);

  /** Lines on the materials, the periodic sides and the cracks, if there are
   * any. */
  std::string
  feature_summary(const Map &map);
} // namespace harmap
