#pragma once
#include "space/tensor/block_rows.h"
#include "space/tensor/patch_integrand.h"

namespace harmap
{
  /** Tiles that cover the cells which contribute to some rows, and few others.
   */
  std::vector<Tile>
  tiles_for(const Space &space, const BlockRows &matrix);

  /** Adds the integrals of the tangent over tiles to a matrix, by sum
   * factorisation. */
  void
  add_tiles(const Space &space,
            const std::vector<PatchIntegrand> &integrands,
            const std::vector<Tile> &tiles,
            const Vector &x,
            double convexity,
            BlockRows &matrix);
} // namespace harmap
