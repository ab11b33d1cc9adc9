#pragma once
#include <harmap/io/import_parameters.h>
#include <harmap/spline/splines.h>

#include <string>
#include <vector>

namespace harmap
{
  /** The section "Geometry" of docs/parameters.md. */
  struct GeometryParameters
  {
    std::vector<std::string> files;
    std::vector<Curve> curves;
    double tolerance = 1e-6;
    /** Entry k replaces boundary id k. */
    std::vector<unsigned int> new_boundary_ids;
    ImportParameters import;
  };
} // namespace harmap
