#pragma once
#include "outline/frame.h"

#include <array>

namespace harmap
{
  /** One Bezier curve on [0, 1] for each knot span. */
  std::vector<Curve>
  bezier_pieces(const Curve &curve);

  /** The two halves of a Bezier curve on [0, 1], each on [0, 1]. */
  std::array<Curve, 2>
  halves(const Curve &bezier);

  /** From the first control point to the last. */
  inline Point
  chord(const Curve &bezier)
  {
    return bezier.points.back() - bezier.points.front();
  }

  /**
   * A part of a loop, in local coordinates: a Bezier curve whose tangent does
   * not vanish and stays within 30 degrees of its chord.
   */
  struct Arc
  {
    Curve bezier;
    /** Index into the outline's curves. */
    unsigned int curve;
    /** Roughly the lengths along the loop to both ends. */
    double begin;
    double end;
  };

  /** Each arc starts exactly where the one before it ends. */
  using ArcLoop = std::vector<Arc>;

  /** Cuts a closed chain into arcs. Throws InputError where a curve's speed
   * vanishes. */
  ArcLoop
  arcs_of(const std::vector<Outline::Link> &chain,
          const std::vector<BoundaryCurve> &curves,
          const Frame &frame);

  /** Whether arcs_of() would reject a curve. */
  bool
  speed_vanishes(const Curve &curve);

  /** Positive if the loop runs counter-clockwise. */
  double
  signed_area(const ArcLoop &loop);
} // namespace harmap
