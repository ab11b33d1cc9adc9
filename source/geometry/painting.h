#pragma once
#include "geometry/shapes.h"

namespace harmap
{
  /** Closed, directed loops with the rule that fills them. */
  struct Fill
  {
    Stretches curves;
    /** Otherwise the nonzero rule holds. */
    bool even_odd = false;
  };

  /** A fill that is laid over the earlier ones. */
  struct Coat
  {
    Fill fill;
    /** Whether it takes away from the region instead of adding to it. */
    bool erases = false;
    /** It counts only inside each of these: indices into Painting::clips. */
    std::vector<std::size_t> clips = {};
  };

  /** A region, as an SVG file or a set of CAD faces describes it. */
  struct Painting
  {
    std::vector<Coat> coats;
    /** Each is the union of its fills. */
    std::vector<std::vector<Fill>> clips;
  };

  /** The stretches of a painting's curves that have its region on just one
   * side. */
  struct PaintedBoundary
  {
    /** Points within the distance @p weld are one. */
    PaintedBoundary(const Painting &painting, double weld);

    Stretches curves;
    /** The number of the other stretches. */
    std::size_t n_others = 0;
    /** The points where the region touched itself, and how far its corners were
     * drawn back there. */
    std::size_t n_pinches = 0;
    double setback;
  };
} // namespace harmap
