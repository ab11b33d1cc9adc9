#pragma once
#include "geometry/arcs.h"

#include <functional>

namespace harmap
{
  /** Whether a strip of a width, along or across one of their chords, lies
   * between two Bezier curves. */
  bool
  are_apart(const Curve &a, const Curve &b, double width);

  /** The width of the strip along a Bezier curve's chord that holds it. */
  double
  thickness(const Curve &bezier);

  /** The search for curves that meet. It serves to cut a drawing, to validate
   * an outline and to prove a boundary simple. */
  class ArcSet
  {
  public:
    /** What is to become of two arcs. */
    enum class Next
    {
      pass,
      halve_first,
      halve_second,
      stop
    };
    using Judge = std::function<Next(const Arc &, const Arc &)>;

    explicit ArcSet(std::vector<Arc> arcs);

    /** The arcs of some curves, which are numbered in their order. */
    explicit ArcSet(const Stretches &curves);

    /** Shows a judge each pair of arcs, in their order, whose boxes come within
     * a reach, and then the halves that it asks for. */
    void
    search(double reach, const Judge &judge) const;

    /** The arcs that cross the ray to the right of a point, each with 1 if it
     * does so upwards, or else -1. */
    std::vector<std::pair<const Arc *, int>>
    ray_crossings(Point from) const;

    const std::vector<Arc> arcs;
    /** Of their control points. */
    const BoxTree tree;
  };
} // namespace harmap
