#pragma once
#include "base/declarations.h"

#include <harmap/outline/parameters.h>

namespace harmap
{
  /** Declares the section "Geometry", apart from the entries on importing. */
  void
  declare(Declarations &list, GeometryParameters &parameters);

  /** What messages call a curve of Geometry/Curves. */
  std::string
  inline_curve_name(std::size_t index);
} // namespace harmap
