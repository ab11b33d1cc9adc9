#pragma once
#include <harmap/map/map.h>

namespace harmap
{
  /**
   * How deal.II's unit cell lies in a patch. deal.II needs both cells at a face
   * to run along it in the same direction, so the cells of some patches are
   * turned. Their handedness is kept.
   */
  struct CellFrame
  {
    /** For u and v, whether it runs against the cell's axis. */
    std::array<bool, 2> reversed = {};

    /** The cell's axis along a patch direction, and the other way round. */
    unsigned int
    axis(const unsigned int direction) const
    {
      return reversed[0] == reversed[1] ? direction : 1 - direction;
    }

    /** A point of the unit cell in the patch's directions, again in [0, 1]^2.
     */
    Point
    to_patch(const Point unit) const
    {
      return {reversed[0] ? 1 - unit[axis(0)] : unit[axis(0)],
              reversed[1] ? 1 - unit[axis(1)] : unit[axis(1)]};
    }

    /** The patch side that a cell's face looks towards. */
    unsigned int
    side(const unsigned int face) const
    {
      const unsigned int direction = axis(face / 2);
      return 2 * direction + (reversed[direction] ? 1 - face % 2 : face % 2);
    }

    /** The cell's face that looks towards a patch side. */
    unsigned int
    face(const unsigned int side) const
    {
      return 2 * axis(side / 2) +
             (reversed[side / 2] ? 1 - side % 2 : side % 2);
    }
  };

  /** Patches cut into grids of cells, as the coarse mesh of a Triangulation. */
  struct KnotMesh
  {
    /** A place in the grid of a patch, counted along u and v. */
    struct Place
    {
      unsigned int patch;
      std::array<unsigned int, 2> index;
    };

    struct Cell
    {
      Place place;
      /** In deal.II's order, in the frame of the patch. */
      std::array<unsigned int, 4> vertices;
    };

    /** Takes each patch's number of cells along u and v. Periodic sides are not
     * joined, but their faces run the same way too. */
    KnotMesh(const std::vector<std::array<unsigned int, 2>> &sizes,
             const std::vector<Map::Interface> &interfaces,
             const std::vector<Map::Interface> &periodic = {});

    /** One for each patch. */
    std::vector<CellFrame> frames;
    /** The grid lines through each vertex, in the first patch that has it. */
    std::vector<Place> vertices;
    /** Patch after patch, the index along u running fastest. */
    std::vector<Cell> cells;
  };
} // namespace harmap
