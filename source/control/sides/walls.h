#pragma once
#include "layout/topology.h"
#include "spline/patch.h"

namespace harmap
{
  /** A patch side on the boundary, at which right angles or layers are wanted.
   */
  struct Wall
  {
    unsigned int patch;
    unsigned int side;

    /** The patch direction along the wall. */
    unsigned int
    along() const
    {
      return direction_along(side);
    }

    unsigned int
    across() const
    {
      return side / 2;
    }

    /** 1 if the patch coordinate across the wall grows away from it, or else
     * -1. */
    double
    inwards() const
    {
      return side % 2 == 0 ? 1 : -1;
    }

    /** The patch coordinates at t along the wall and a depth from 0 to 1 away
     * from it. */
    Point
    at(const double t, const double depth = 0) const
    {
      Point mu = point_on_side(side, t);
      mu[across()] += inwards() * depth;
      return mu;
    }
  };

  /** The boundary sides that carry any of the ids. */
  std::vector<Wall>
  find_walls(const Outline &outline,
             const Layout &layout,
             const Topology &topology,
             const std::vector<unsigned int> &ids);

  /** A patch that lies on more than one of the walls; no_index if there is
   * none. */
  unsigned int
  patch_on_two_walls(const std::vector<Wall> &walls);

  /** For each patch, its side on a wall, or no_index. */
  std::vector<unsigned int>
  wall_sides(const std::vector<Wall> &walls, unsigned int n_patches);
} // namespace harmap
