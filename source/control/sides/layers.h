#pragma once
#include "control/sides/reparameterisation.h"

/**
 * Boundary layers by the algebraic construction: the knot lines along a wall
 * lie at the depths (exp(d xi) - 1) / (exp(d) - 1) of the map without layers,
 * for equal steps in xi, equation (60) of the paper (section 4.6), with d a
 * spline along the wall that is fitted to the thickness. The knots take up the
 * median d, and the map the rest. The knot lines that leave the wall stay where
 * they are.
 */
namespace harmap
{
  /** The space with knots whose spans grow by a ratio from each wall, until
   * they are as wide as the ones there. */
  Space
  with_layer_knots(const Space &space,
                   const std::vector<Patch> &map,
                   const std::vector<Wall> &walls,
                   double thickness,
                   double growth);

  /**
   * The stretching under which the first span of the space has the thickness.
   * The boundary keeps its shape. A layer that is thick for its place shears
   * the cells; a slack from 0 to 4 gives up more and more of it there.
   */
  Reparameterisation
  fitted_stretching(const Space &space,
                    const Layout &layout,
                    const std::vector<Patch> &map,
                    const std::vector<Wall> &walls,
                    double thickness,
                    double growth,
                    double slack);
} // namespace harmap
