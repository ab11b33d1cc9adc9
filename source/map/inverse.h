#pragma once
#include "geometry/box_tree.h"
#include "map/weighted_patches.h"

namespace harmap
{
  /** The box around all control points. */
  Box
  control_box(const std::vector<Patch> &patches);

  /** The uncertainty of a point that is computed within a box. */
  double
  round_off(const Box &box);

  /** A hierarchy of boxes around the cells of a map, for its inverse. */
  class CellTree
  {
  public:
    explicit CellTree(const std::vector<Patch> &patches);

    /** As Map::inverse(), for the patches that the tree was built from. */
    std::optional<Map::Location>
    invert(const WeightedPatches &patches, Point x, double tolerance) const;

    /** A knot span in each direction of a patch. */
    struct Cell
    {
      unsigned int patch;
      std::array<unsigned int, 2> spans;
    };

  private:
    Box whole;
    std::vector<Cell> cells;
    std::vector<Box> boxes;
    BoxTree tree;
  };
} // namespace harmap
