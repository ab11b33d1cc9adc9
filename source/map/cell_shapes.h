#pragma once
#include "spline/nurbs.h"

namespace harmap
{
  struct CellShape
  {
    /** The corners, the middles of the edges and the centre, along u first. */
    std::array<Point, 9> points;
    /** The lengths of the two edges along u, and of the two along v. */
    std::array<std::array<double, 2>, 2> edges;

    double area;
  };

  /** Of a patch's cells, along u first. */
  std::vector<CellShape>
  cell_shapes(const WeightedPatch &nurbs);
} // namespace harmap
