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

  /** Declares a parameter whose value is a list of boundary ids. */
  void
  declare_boundary_ids(Declarations &list,
                       const std::string &path,
                       std::vector<unsigned int> &ids,
                       const std::string &meaning);

  /** The entries of Geometry on materials, periodic sides and open lines. */
  void
  declare_partition(Declarations &list, GeometryParameters &parameters);
} // namespace harmap
