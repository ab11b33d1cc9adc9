#pragma once
#include "geometry/shapes.h"

namespace harmap
{
  /** Paint on a white page, as an SVG file or a set of CAD faces describes it:
   * a filled shape, or a group of coats. */
  struct Coat
  {
    /** Closed, directed loops. */
    Stretches outline = {};
    /** Otherwise the nonzero rule fills them. */
    bool even_odd = false;
    /** White takes away from the region, and any other colour adds to it. */
    bool is_white = false;
    /** Each is laid over the earlier ones. */
    std::vector<Coat> coats = {};
    /** Of the whole. */
    double opacity = 1;
    /** It shows only where each of these has paint. */
    std::vector<Coat> clips = {};
  };

  /** The boundary of the faces in which a painting does not leave the page
   * white. */
  struct PaintedBoundary
  {
    /** Points within the distance @p weld are one. The sources of the curves
     * must differ from each other. On request, a line stays wherever two coats
     * meet. */
    PaintedBoundary(const Coat &painting,
                    double weld,
                    bool parts_coats = false);

    Stretches curves;
    /** The number of stretches that have the same on both sides. */
    std::size_t n_others = 0;
    /** The points where the region touched itself, and how far its corners were
     * drawn back there. */
    std::vector<Point> pinches;
    double setback;
  };

  /** The box of all that is painted in colour, before clipping. */
  Box
  coloured_box(const Coat &coat);
} // namespace harmap
