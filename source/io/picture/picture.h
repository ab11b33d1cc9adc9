#pragma once
#include "geometry/box_tree.h"

#include <harmap/map/map.h>
#include <harmap/outline/outline.h>

#include <functional>
#include <optional>

namespace harmap
{
  /** A figure from 0 (poor) to 1 (good) that colours a picture. */
  struct Colouring
  {
    std::string name = "scaled Jacobian";
    /** What 0, 0.5 and 1 stand for. */
    std::array<std::string, 3> labels = {"0", "0.5", "1"};
    /** By patch and place in it; empty for the scaled Jacobian. */
    std::function<double(unsigned int, Point)> figure = {};
  };

  /** What a picture shows besides the geometry. */
  struct PictureOptions
  {
    std::string title = {};
    std::string caption = {};
    /** Places to ring in red. */
    std::vector<Point> marks = {};
    /** The part to show; all if there is none. */
    std::optional<Box> window = {};
    Colouring colouring = {};
  };

  /**
   * An SVG file of patches and knot lines over bands of colour.
   * Its size is bounded, as lines that would run together are left out. Any map
   * will do, also a folded one.
   */
  std::string
  svg_picture(const Map &map, const PictureOptions &options = {});

  class Network;

  /** An SVG file of an arrangement, with neighbouring faces in different
   * colours. */
  std::string
  svg_picture(const Network &curves, const PictureOptions &options);

  /** An SVG file of an outline alone. */
  std::string
  svg_picture(const Outline &outline, const PictureOptions &options = {});
} // namespace harmap
