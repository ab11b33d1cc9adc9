#pragma once
#include "base/declarations.h"

#include <harmap/layout/parameters.h>

namespace harmap
{
  /** Declares the section "Layout". */
  void
  declare(Declarations &list, LayoutParameters &parameters);

  /** A list of points, as in "0 0; 1 2". */
  void
  declare_points(Declarations &list,
                 const std::string &path,
                 std::vector<Point> &points,
                 const std::string &meaning);
} // namespace harmap
