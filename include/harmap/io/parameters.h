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
    std::string directory;
    /** Two corners, or none. */
    std::vector<Point> picture_window;
    ExportParameters exports;
  };
} // namespace harmap
