#pragma once
#include <string>
#include <vector>

namespace harmap
{
  /** The section "Geometry" of docs/parameters.md. */
  struct GeometryParameters
  {
    std::vector<std::string> files;
    double tolerance = 1e-6;
  };
} // namespace harmap
