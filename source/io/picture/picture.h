#pragma once
#include "geometry/box_tree.h"

#include <harmap/map/map.h>
#include <harmap/outline/outline.h>

#include <optional>

namespace harmap
{
  /** What a picture shows besides the geometry. */
  struct PictureOptions
  {
    std::string title = {};
    std::string caption = {};
    /** Places to ring in red. */
    std::vector<Point> marks = {};
    /** The part to show; all if there is none. */
    std::optional<Box> window = {};
  };

  /**
   * An SVG file of patches and knot lines over bands of the scaled Jacobian.
   * Its size is bounded, as lines that would run together are left out. Any map
   * will do, also a folded one.
   */
  std::string
  svg_picture(const Map &map, const PictureOptions &options = {});

  /** An SVG file of an outline alone. */
  std::string
  svg_picture(const Outline &outline, const PictureOptions &options = {});
} // namespace harmap
