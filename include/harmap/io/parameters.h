#pragma once
#include <harmap/io/export_parameters.h>
#include <harmap/point.h>

#include <string>
#include <vector>

namespace harmap
{
  /** The section "Output" of docs/parameters.md. */
  struct OutputParameters
  {
    enum class Colour
    {
      scaled_jacobian,
      estimate
    };

    std::string directory;
    /** Two corners, or none. */
    std::vector<Point> picture_window;
    ExportParameters exports;
    Colour picture_colour = Colour::scaled_jacobian;
  };
} // namespace harmap
