#pragma once
#include <harmap/spline/splines.h>

#include <array>
#include <vector>

namespace harmap
{
  /** A multipatch B-spline map. Each patch is defined on the unit square, with
   * clamped knots. */
  class Map
  {
  public:
    /** Two patch sides that coincide, with the same knots and control points.
     */
    struct Interface
    {
      std::array<unsigned int, 2> patches;
      std::array<unsigned int, 2> sides;
      /** Whether the parameters along the two sides run against each other. */
      bool reversed;
    };

    /** The stretch of a patch side between two knots that carries one boundary
     * id. */
    struct BoundarySegment
    {
      unsigned int patch;
      unsigned int side;
      double begin;
      double end;
      unsigned int boundary_id;
    };

    Map(std::vector<Patch> patches,
        std::vector<Interface> interfaces,
        std::vector<BoundarySegment> boundary);

    const std::vector<Patch> &
    patches() const
    {
      return all_patches;
    }

    const std::vector<Interface> &
    interfaces() const
    {
      return all_interfaces;
    }

    const std::vector<BoundarySegment> &
    boundary() const
    {
      return boundary_segments;
    }

  private:
    std::vector<Patch> all_patches;
    std::vector<Interface> all_interfaces;
    std::vector<BoundarySegment> boundary_segments;
  };
} // namespace harmap
