#pragma once
#include "layout/topology.h"
#include "layout/track.h"

#include <memory>

namespace harmap
{
  /**
   * Where a boundary side lies on its loop when it is free of the curves' own
   * parameters: a table from the side's parameter to the loop's position.
   */
  struct Rail
  {
    unsigned int patch, side;
    std::shared_ptr<const Track> track;
    /** From 0 to 1. */
    std::vector<double> parameters = {};
    /** They rise along a side that runs counter-clockwise, and fall otherwise.
     */
    std::vector<double> positions = {};

    double
    position_at(double parameter) const;

    double
    parameter_at(double position) const;
  };

  /** The broken line through some points, whose x rise or fall, at an x. */
  double
  on_broken_line(const std::vector<double> &x,
                 const std::vector<double> &y,
                 double at);

  /** Those of a layout's paths, with an entry for each of the chains' knots. */
  std::vector<Rail>
  rails_of(const Outline &outline,
           const Layout &layout,
           const Topology &topology,
           const std::vector<KnotVector> &chains);

  /** The layout whose paths cover the same stretches as the rails, with the
   * same joints. */
  Layout
  on_rails(const Outline &outline,
           Layout layout,
           const Topology &topology,
           const std::vector<Rail> &rails);

  /** For each span of a curve that follows a rail, how far the two are apart,
   * in both directions. */
  std::vector<double>
  distances(const Rail &rail, const Curve &curve);
} // namespace harmap
