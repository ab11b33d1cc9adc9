#pragma once
#include "base/expected.h"
#include "layout/layout.h"

/** Where on a loop the boundary vertices of a layout go. */
namespace harmap
{
  using Stop = LoopPath::Knot;

  /** The outline's loop, for a layout that cannot cover several. */
  Expected<LoopPath>
  only_loop(const Outline &outline, Layout::Type type);

  /** The ends of the given curves. */
  std::vector<Stop>
  joints(const LoopPath &loop);

  /** Whether the loop turns enough, to either side, to speak of a corner. */
  bool
  is_corner(const Stop &stop);

  bool
  is_convex_corner(const Stop &stop);

  /** Whether a corner of a single patch can lie there, at an angle under 180
   * degrees. */
  bool
  can_hold_one_patch(const Stop &stop);

  /** The sharpest of the knots that pass a test, in the loop's order. */
  std::vector<Stop>
  sharpest(const LoopPath &loop, bool (*test)(const Stop &), std::size_t most);

  /** The length from stop k to the next. */
  double
  side_length(const LoopPath &loop,
              const std::vector<Stop> &stops,
              std::size_t k);

  /** A stop near a position: at a corner or else a knot within reach, if there
   * is one. */
  Stop
  stop_near(const LoopPath &loop, double position, double reach);

  /** The layout, unless a boundary vertex of a single patch has an angle of 180
   * degrees or more. */
  Expected<Layout>
  with_convex_corners(const Outline &outline, Layout layout);
} // namespace harmap
