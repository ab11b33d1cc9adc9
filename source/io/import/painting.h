#pragma once
#include "io/import/drawing.h"

namespace harmap::drawing
{
  /** Closed, directed loops with the rule that fills them. */
  struct Fill
  {
    Curves curves;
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

  /** The stretches of the curves that have the region on just one side. */
  Curves
  boundary_of(const Painting &painting, Source &source);
} // namespace harmap::drawing
