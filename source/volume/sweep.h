#pragma once
#include "spline/curve.h"
#include "spline/nurbs.h"

#include <harmap/volume/volume.h>

namespace harmap
{
  /**
   * The motion that takes a point x of the section to the level w. With the
   * turn c(w), and with r for the coordinate of x across the axis, it is
   *
   *   extrusion:  (c x, L w), as a complex product;  det J = L |c|^2 det
   * J_section revolution: r c(w) in the plane across the axis;  det J = |r| (c
   * x c') det J_section.
   *
   * An extrusion's z gives w, and then x since c is not zero. A revolution's
   * angle gives w, since the angle of c rises by at most a full turn and r has
   * one sign; the radius then gives r. So the volume is one to one if the
   * section is.
   */
  class Sweep
  {
  public:
    /** A point of the section, and a level. */
    struct Origin
    {
      Point x;
      double w;
    };

    /** Proves those conditions on c and r, or throws. */
    Sweep(const Map &section, const Parameters &parameters);

    /** The motion for given values of c and w. It is affine in x and in (c, w),
     * so it also takes control points to control points. */
    SpacePoint
    place(Point x, Point c, double w) const;

    SpacePoint
    operator()(const Origin &origin) const
    {
      return place(origin.x, evaluate(turn, origin.w).value, origin.w);
    }

    /** The same for derivatives by w, given those of c and w. */
    SpacePoint
    place_derived(Point x, Point c, double w) const;

    SpacePoint
    velocity(const Origin &origin) const
    {
      return place_derived(origin.x, evaluate(turn, origin.w).tangent, 1);
    }

    /** The turn along u, constant along v. */
    NurbsPatch
    turn_as_patch() const;

    /** The inverse, with w held to [0, 1]. */
    Origin
    origin(const SpacePoint &point) const;

    const bool revolves;
    /** In radians. */
    const double angle;
    const bool is_closed;
    Curve turn;
    /** A bound on the section's distance from the axis. */
    double reach = 0;
    /** As in Volume. */
    double measure, distance = 0;

  private:
    double length;
    /** For a revolution, the coordinate that is r, and its sign. */
    unsigned int radial;
    double side = 1;
  };

  /** The highest of a map's patches. */
  unsigned int
  section_degree(const Map &section);
} // namespace harmap
