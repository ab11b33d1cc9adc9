#pragma once
#include "coupling/bezier_cell.h"
#include "space/cells/knot_mesh.h"

namespace harmap
{
  /** The highest degree of any patch. */
  unsigned int
  highest_degree(const Map &map);

  /** A map's knot spans as the coarse cells of a triangulation. */
  class MapCells
  {
  public:
    /** The rectangle that a refined cell covers in its coarse cell. */
    struct Part
    {
      /** Index into the cells of the mesh. */
      unsigned int cell;
      Point lower, size;

      /** Takes a point of the refined cell's unit square to the coarse one's.
       */
      Point
      operator()(const Point unit) const
      {
        return lower + Point(unit.x * size.x, unit.y * size.y);
      }
    };

    explicit MapCells(const Map &map);

    /**
     * The coarse cell with these vertices, in this order. Triangulations may
     * number their cells in any way, or hold only some; the guess is tried
     * first. Throws InputError if the map has no such cell.
     */
    unsigned int
    find(const std::array<Point, 4> &corners, unsigned int guess) const;

    /** The patch coordinates of a point of a part's unit square. */
    Map::Location
    location(const Part &part, Point unit) const;

    /** The index of the cell at a place of a patch. */
    unsigned int
    cell_at(const KnotMesh::Place &place) const;

    /** The cells along a patch side, in the order of its parameter. */
    std::vector<unsigned int>
    cells_along(unsigned int patch, unsigned int side) const;

    /** The faces of the cells of a stretch of a side, as (cell, face). */
    std::vector<std::pair<unsigned int, unsigned int>>
    faces_of(const Map::BoundarySegment &segment) const;

    const Map map;
    /** The distinct knots of each patch along u and v. */
    const std::vector<std::array<std::vector<double>, 2>> lines;
    const KnotMesh mesh;
    /** For each cell of the mesh, in the cell's axes. */
    const std::vector<BezierCell> pieces;
    /** Around each piece. */
    const BoxTree boxes;
    std::vector<Point> vertices;

  private:
    std::vector<unsigned int> first_cells;
  };
} // namespace harmap
