#pragma once
#include "control/sides/walls.h"

/** The measures of the controls. Integrals along patch sides are by length in
 * the reference domain. */
namespace harmap
{
  struct SidePoint
  {
    Point value, tangent;
    /** The unit vector along the knot line into the patch. */
    Point inwards;
  };

  SidePoint
  on_side(const Patch &patch, unsigned int side, double t);

  /** The same point of an interface, as the neighbour has it. */
  SidePoint
  across(const std::vector<Patch> &map, const Topology::Side &side, double t);

  /** What a Gauss point of a patch side adds to the square of a measure. */
  struct SideTerm
  {
    unsigned int patch, side;
    double t;
    double value;
  };

  /** The root of their sum. */
  double
  total(const std::vector<SideTerm> &terms);

  /** A Gauss point of a wall. */
  struct WallPoint
  {
    Wall wall;
    /** The coordinate along the wall. */
    double t;
    /** Its weights by length in the reference domain and in the region. */
    double reference_length, length;
    /** Of the angle between the wall and the knot line that leaves it. */
    double cosine;
    /** The distance from the wall's tangent to the first knot line. */
    double thickness;
  };

  std::vector<WallPoint>
  wall_points(const std::vector<Patch> &map,
              const std::vector<Patch> &reference,
              const std::vector<Wall> &walls);

  /** The first knot span's share of the patch coordinate across a wall. */
  double
  first_span(const std::array<KnotVector, 2> &bases, Wall wall);

  /** Of L_Gamma, the L2 norm of the jump in the direction of the knot lines
   * that cross the interfaces: equation (50) of the paper. */
  std::vector<SideTerm>
  kink_terms(const std::vector<Patch> &map,
             const std::vector<Patch> &reference,
             const Topology &topology);

  /** Of L_perp, the L2 norm of the cosine: equation (58). */
  std::vector<SideTerm>
  skew_terms(const std::vector<WallPoint> &points);

  inline double
  wall_skew(const std::vector<WallPoint> &points)
  {
    return total(skew_terms(points));
  }

  /** The median by length. */
  double
  median_thickness(std::vector<WallPoint> points);

  /** The share of the walls' length on which the first layer is within 15% of a
   * thickness. */
  double
  share_with_thickness(const std::vector<WallPoint> &points, double thickness);
} // namespace harmap
