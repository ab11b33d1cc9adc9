#include "control/sides/walls.h"

#include <algorithm>

namespace harmap
{
  std::vector<Wall>
  find_walls(const Outline &outline,
             const Layout &layout,
             const Topology &topology,
             const std::vector<unsigned int> &ids)
  {
    const auto is_wall = [&](const Piece &piece) {
      return std::count(ids.begin(),
                        ids.end(),
                        outline.curves()[piece.curve].boundary_id) > 0;
    };
    std::vector<Wall> walls;
    for (unsigned int patch = 0; patch < topology.n_patches(); ++patch)
      for (unsigned int s = 0; s < 4; ++s)
        if (const Topology::Side &side = topology.side(patch, s);
            side.at_boundary())
          {
            const std::vector<Piece> &pieces =
              layout.boundary[side.boundary_edge].path.pieces;
            if (std::any_of(pieces.begin(), pieces.end(), is_wall))
              walls.push_back({patch, s});
          }
    return walls;
  }

  unsigned int
  patch_on_two_walls(const std::vector<Wall> &walls)
  {
    const auto twice = std::adjacent_find(
      walls.begin(), walls.end(), [](const Wall a, const Wall b) {
        return a.patch == b.patch;
      });
    return twice == walls.end() ? no_index : twice->patch;
  }

  std::vector<unsigned int>
  wall_sides(const std::vector<Wall> &walls, const unsigned int n_patches)
  {
    std::vector<unsigned int> sides(n_patches, no_index);
    for (const Wall wall : walls)
      sides[wall.patch] = wall.side;
    return sides;
  }
} // namespace harmap
