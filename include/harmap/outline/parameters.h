#pragma once
#include <harmap/io/import_parameters.h>
#include <harmap/motion.h>
#include <harmap/spline/splines.h>

#include <string>
#include <vector>

namespace harmap
{
  /** The section "Geometry" of docs/parameters.md. */
  struct GeometryParameters
  {
    /** The faces of the drawing that hold one of the points. */
    struct Material
    {
      std::string name;
      std::vector<Point> points;
    };

    enum class OpenLines
    {
      drop,
      crack,
      conforming
    };

    std::vector<std::string> files;
    std::vector<Curve> curves;
    double tolerance = 1e-6;
    /** Entry k replaces boundary id k. */
    std::vector<unsigned int> new_boundary_ids;
    ImportParameters import;
    std::vector<Material> materials = {};
    /** Makes each bounded face a material, in place of that list. */
    bool all_materials = false;
    std::vector<Motion> periodic = {};
    OpenLines open_lines = OpenLines::drop;
  };
} // namespace harmap
