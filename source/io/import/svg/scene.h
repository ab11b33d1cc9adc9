#pragma once
#include "io/import/svg/document.h"

#include <set>

namespace harmap::drawing
{
  /** What an SVG file draws. */
  struct Scene
  {
    /** A path or basic shape, taken as a line. */
    struct Figure
    {
      /** Without the lines that close its open subpaths for filling. */
      Curves curves;
      std::string place;
      bool is_filled, is_coloured, is_stroked, is_dashed;
      double stroke_width;
      /** Whether it sticks out of a clip path or a nested viewport, and out of
       * the page. */
      bool is_clipped, leaves_page;
    };

    /** Walks through the elements that are drawn, and gives the source its
     * unit. */
    Scene(const SvgDocument &document, Source &source);

    /** The fills. */
    Coat painting;
    std::vector<Figure> figures;
    /** Empty if the file gives no size. */
    Box page;
    /** The ids and labels. */
    std::set<std::string> names;
  };
} // namespace harmap::drawing
