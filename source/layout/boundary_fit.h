#pragma once
#include "layout/topology.h"

/** How the fits of boundary paths lie to the outline and to each other. */
namespace harmap
{
  /** The largest distance of a path's interpolant from the path, or of the path
   * from the interpolant. */
  double
  fit_distance(const Outline &outline,
               const BoundaryPath &path,
               const KnotVector &basis);

  /** The same for any curve that follows the path in its parameter. */
  double
  fit_distance(const Outline &outline,
               const BoundaryPath &path,
               const Curve &fit);

  /**
   * Adds knots to the chains until no fit comes closer to another, or to
   * itself, than their errors. Then they cannot cross, nor can those on finer
   * knots.
   */
  void
  separate_fits(const Outline &outline,
                const Layout &layout,
                const Topology &topology,
                std::vector<KnotVector> &chains);
} // namespace harmap
