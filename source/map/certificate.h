#pragma once
#include "base/parallel.h"
#include "map/injectivity.h"
#include "map/weighted_patches.h"

#include <string>

namespace harmap
{
  /** The first half of the proof, which serves within a solve: decides the sign
   * of det J on every cell. The ranks share the cells. */
  Certificate
  certify(const WeightedPatches &patches, const Ranks &ranks = {});

  /** The second half: if the cells are valid, adds any fault of find_overlap().
   */
  Certificate
  completed(Certificate of_cells,
            std::vector<Curve> sides,
            const std::vector<Map::Interface> &interfaces,
            Seams seams);

  /** Both halves. */
  Certificate
  certify(const Map &map, const Ranks &ranks);

  /** Such as "det J vanishes at (0, 1), in patch 2 at (u, v) = (1, 1)". */
  std::string
  describe(const Certificate::Fault &fault, const WeightedPatches &patches);
} // namespace harmap
