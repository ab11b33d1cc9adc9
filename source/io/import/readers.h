#pragma once
#include "io/import/drawing.h"

/** The readers. Each gives the curves of a file. */
namespace harmap::drawing
{
  /** Takes decoded text, or the bytes of a binary DXF file. */
  Curves
  read_dxf(const std::string &content, Source &source);

  Curves
  read_svg(const std::string &text, Source &source);

  Curves
  read_step(const std::string &text, Source &source);

  Curves
  read_iges(const std::string &text, Source &source);

  Curves
  read_point_list(const std::string &text, Source &source);
} // namespace harmap::drawing
