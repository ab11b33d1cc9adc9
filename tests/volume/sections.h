#pragma once
#include "base/numbers.h"
#include "spline/knot_insertion.h"
#include "spline/nurbs.h"
#include "support/curved_maps.h"
#include "support/shapes.h"

#include <harmap/volume/volume.h>

namespace harmap
{
  inline Parameters
  extrusion(const double length, const double twist = 0)
  {
    Parameters parameters;
    parameters.volume = {VolumeParameters::Sweep::extrude, length, twist};
    return parameters;
  }

  inline Parameters
  revolution(const VolumeParameters::Axis axis,
             const double angle,
             const bool exact)
  {
    Parameters parameters;
    parameters.volume = {VolumeParameters::Sweep::revolve, 1, 0, axis, angle};
    parameters.space.rational = exact;
    return parameters;
  }

  /** The exact ring between the radii 1 and 2: one patch that closes on itself,
   * with the ids 1 inside and 2 outside. */
  inline Map
  exact_ring(const Point centre)
  {
    Curve circle = shapes::circle()[0].curve;
    for (double &knot : circle.basis.knots)
      knot /= 4;
    NurbsPatch ring{{{uniform_knots(1, 1), circle.basis}, {}}};
    for (std::size_t i = 0; i < circle.points.size(); ++i)
      for (const double radius : {1, 2})
        {
          ring.patch.points.push_back(centre + radius * circle.points[i]);
          ring.weights.push_back(circle.weights[i]);
        }
    ring = refined(ring, {uniform_knots(1, 1), bisected(circle.basis)});
    const Map plain = glued({ring.patch});
    return {
      plain.patches(), plain.interfaces(), plain.boundary(), {{ring.weights}}};
  }

  /** The bent hexagon, moved, with two materials and an inner line. */
  inline Map
  hexagon_at(const Point shift)
  {
    const Map hexagon = bent_hexagon(2, 2);
    std::vector<Patch> patches = hexagon.patches();
    for (Patch &patch : patches)
      for (Point &point : patch.points)
        point += shift;
    const Map::Interface &first = hexagon.interfaces()[0];
    return {patches,
            hexagon.interfaces(),
            hexagon.boundary(),
            {{},
             {"iron", "air"},
             {1, 0, 1},
             {{first.patches[0], first.sides[0], 0, 1, 9}}}};
  }
} // namespace harmap
