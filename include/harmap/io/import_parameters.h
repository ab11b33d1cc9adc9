#pragma once
#include <string>
#include <vector>

namespace harmap
{
  /** The entries of the section "Geometry" that docs/import.md explains. */
  struct ImportParameters
  {
    enum class PointLists
    {
      spline,
      polygon
    };

    enum class BoundaryIds
    {
      per_loop,
      per_curve
    };

    enum class FarField
    {
      none,
      circle,
      box
    };

    enum class SvgRegion
    {
      automatic,
      fills,
      strokes
    };

    std::vector<std::string> layers;
    PointLists point_lists = PointLists::spline;
    /** In degrees; 0 detects the corners. */
    double corner_angle = 0;
    BoundaryIds boundary_ids = BoundaryIds::per_loop;
    FarField far_field = FarField::none;
    double far_field_size = 10;
    SvgRegion svg_region = SvgRegion::automatic;
    /** The planar face of a solid, counted from 1; 0 takes a prism's section.
     */
    unsigned int solid_face = 0;
  };
} // namespace harmap
