#pragma once
#include "layout/topology.h"

namespace harmap
{
  /**
   * As few of each chain's knots as still catch the outline's shape: on them
   * the boundary's interpolant has the boundary's derivative within a fifth.
   */
  std::vector<KnotVector>
  sketch_knots(const Outline &outline,
               const Layout &layout,
               const Topology &topology,
               const std::vector<KnotVector> &chains);

  /** The full knots, and those of a sketch that have no full knot nearby. */
  KnotVector
  joined_knots(KnotVector full, const KnotVector &sketch);
} // namespace harmap
