#pragma once
#include "geometry/arrangement/network.h"

namespace harmap
{
  /** A gap of up to this share of a drawing's size is too small for its author
   * to have seen. */
  constexpr double unseen_gap = 1e-4;

  /**
   * Closes the gaps of a network that is split at its junctions. Loose ends
   * within the @p tolerance are joined, the nearest first, and so are two that
   * are alone within the @p reach. Any other is put on the vertex or the curve
   * within that reach. Where that leaves several ways on, they become a branch.
   */
  void
  close_gaps(Network &network, double tolerance, double reach);
} // namespace harmap
