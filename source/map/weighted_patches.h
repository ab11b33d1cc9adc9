#pragma once
#include "spline/nurbs.h"

#include <harmap/map/map.h>

namespace harmap
{
  /** Refers to patches and any NURBS weights, which must outlive it. A map and
   * a list of polynomial patches both convert to it. */
  class WeightedPatches
  {
  public:
    WeightedPatches(const std::vector<Patch> &patches)
      : all(&patches)
    {}

    /** There are weights for every patch, or for none. */
    WeightedPatches(const std::vector<Patch> &patches,
                    const std::vector<std::vector<double>> &weights)
      : all(&patches)
      , weights(weights.empty() ? nullptr : &weights)
    {}

    WeightedPatches(const Map &map)
      : WeightedPatches(map.patches(), map.features().weights)
    {}

    std::size_t
    size() const
    {
      return all->size();
    }

    WeightedPatch
    operator[](const std::size_t k) const
    {
      return weights == nullptr ? WeightedPatch((*all)[k]) :
                                  WeightedPatch((*all)[k], (*weights)[k]);
    }

  private:
    const std::vector<Patch> *all;
    const std::vector<std::vector<double>> *weights = nullptr;
  };

  inline WeightedPatch
  weighted_patch(const Map &map, const std::size_t k)
  {
    return WeightedPatches(map)[k];
  }
} // namespace harmap
