#pragma once
#include "space/cells/knot_mesh.h"

#include <deal.II/grid/tria.h>

namespace harmap
{
  /** A map's knot spans as the coarse cells of a triangulation. */
  class MapCells
  {
  public:
    /** The part of a patch that a cell covers. */
    struct Rectangle
    {
      unsigned int patch;
      CellFrame frame;
      /** The knot spans that it lies in. */
      std::array<unsigned int, 2> spans;
      /** The place of its coarse cell among the patch's cells. */
      std::array<unsigned int, 2> index;
      /** Its corners within the coarse cell, in the patch's directions. */
      Point lower, upper;
    };

    explicit MapCells(const Map &map);

    /** Throws InputError if the cell does not come from this map. */
    Rectangle
    rectangle(dealii::Triangulation<2>::cell_iterator cell) const;

    /** The patch coordinates of a point of the unit cell. */
    Point
    coordinates(const Rectangle &rectangle, Point unit) const;

    /** The patch coordinates of a crossing of knot lines. */
    Map::Location
    location(const KnotMesh::Place &place) const;

    const Map map;
    /** The distinct knots of each patch along u and v. */
    const std::vector<std::array<std::vector<double>, 2>> lines;
    const KnotMesh mesh;
    std::vector<Point> vertices;
  };
} // namespace harmap
