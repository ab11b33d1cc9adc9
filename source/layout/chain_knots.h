#pragma once
#include "layout/topology.h"

namespace harmap
{
  /** The outline's highest degree, within 2 to 6. */
  unsigned int
  natural_degree(const Outline &outline);

  /** The path that a boundary side follows, in the direction of the side's
   * parameter. */
  BoundaryPath
  side_path(const Layout &layout,
            const Topology &topology,
            unsigned int patch,
            unsigned int side);

  /** The boundary paths of each chain, in the direction of its parameter. */
  std::vector<std::vector<BoundaryPath>>
  chain_paths(const Layout &layout, const Topology &topology);

  /**
   * One knot vector for each chain of opposite edges. It holds the chain's
   * polynomial boundary edges exactly and the others within the outline's
   * tolerance, or within the layout's slack if they have weights. No span is
   * longer than 1 / least_spans.
   */
  std::vector<KnotVector>
  chain_knots(const Outline &outline,
              const Layout &layout,
              const Topology &topology,
              unsigned int degree,
              unsigned int least_spans);

  /** The largest distance from the outline to its interpolant on these knots.
   */
  double
  boundary_distance(const Outline &outline,
                    const Layout &layout,
                    const Topology &topology,
                    const std::vector<KnotVector> &chains);
} // namespace harmap
