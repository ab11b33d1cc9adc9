#pragma once
#include "layout/exact/arcs.h"
#include "layout/layout.h"

namespace harmap
{
  /** Whether splines of a degree hold a curve with weights, and only so. */
  bool
  needs_weights(const Curve &curve, unsigned int degree);

  /** Whether one piece ends and the next goes on along the same ellipse with
   * the same boundary id, so that a map needs no knot between them. */
  bool
  is_seamless(const Outline &outline, const Piece &before, const Piece &after);

  /** The same path, with a joint also wherever a curve's basis is only C0.
   * Among merged arcs, that leaves out the seamless places. */
  BoundaryPath
  cut_at_kinks(const Outline &outline, const BoundaryPath &path, Arcs arcs);

  /**
   * Gives the layout's paths their paces, so that each is a NURBS curve of the
   * degree. Its weight is one at its ends and wherever it is only C0, so the
   * paths do not depend on each other.
   */
  Layout
  with_weights(const Outline &outline,
               Layout layout,
               unsigned int degree,
               Arcs arcs);
} // namespace harmap
