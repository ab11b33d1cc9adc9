#pragma once
#include "geometry/box_tree.h"

#include <string>

namespace harmap
{
  using Polyline = std::vector<Point>;

  /** Takes a part of the plane to pixels, with y pointing down. */
  struct Canvas
  {
    explicit Canvas(const Box &window);

    Point
    pixel(const Point point) const
    {
      const Point offset = scale * (point - window.centre());
      return drawing.centre() + Point(offset.x, -offset.y);
    }

    static constexpr double margin = 24;

    Box window;
    double scale;
    double width;
    /** The window in pixels. */
    Box drawing;
  };

  /** The SVG path data of a line in pixels, without the points that make no
   * visible difference. */
  std::string
  path_data(const Polyline &line);

  /** A number of pixels, to two decimals. */
  std::string
  pixel_text(double pixels);
} // namespace harmap
