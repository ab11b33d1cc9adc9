#pragma once
#include "outline/frame.h"

namespace harmap
{
  /** The largest Geometry/Tolerance. */
  constexpr double max_tolerance = 0.1;

  /** The local distance below which separate stretches of an outline touch. */
  double
  clearance(const Frame &frame, double tolerance);

  /** The message on the widest of some gaps in an outline of a size. The second
   * name is empty if one curve has both ends. */
  std::string
  describe_gap(const std::array<std::string, 2> &names,
               const std::array<Point, 2> &ends,
               double size,
               unsigned int n_gaps);

  /**
   * Strings curves into closed chains, each from its first-given curve, and
   * moves ends that meet to the point between them. The nearest ends are joined
   * first, so a curve may be shorter than the tolerance. Throws InputError at a
   * gap, a jump, a branch or a curve of no length.
   */
  std::vector<std::vector<Outline::Link>>
  join_curves(std::vector<BoundaryCurve> &curves,
              const Frame &frame,
              double tolerance);
} // namespace harmap
