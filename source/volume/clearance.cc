#include "volume/clearance.h"

#include "base/reject.h"
#include "geometry/arcs.h"

#include <iomanip>

namespace harmap
{
  namespace
  {
    /** After these halvings, a piece is lost in round-off. */
    constexpr unsigned int most_halvings = 52;

    /** A point of a Bezier curve where a coordinate is within a gap of zero,
     * unless the hulls of its pieces show that there is none. */
    std::optional<Point>
    contact(const Curve &bezier,
            const unsigned int d,
            const double gap,
            const unsigned int depth = 0)
    {
      const Box hull = box_around(bezier.points);
      if (hull.low[d] > gap || hull.high[d] < -gap)
        return std::nullopt;
      for (const Point end : {bezier.points.front(), bezier.points.back()})
        if (std::abs(end[d]) <= gap || depth == most_halvings)
          return end;
      for (const Curve &half : halves(bezier))
        if (const std::optional<Point> found = contact(half, d, gap, depth + 1))
          return found;
      return std::nullopt;
    }
  } // namespace

  double
  side_of_axis(const std::vector<Curve> &curves,
               const VolumeParameters::Axis axis,
               const double tolerance)
  {
    const unsigned int d = radial_coordinate(axis);
    const char name = "yx"[d];
    Box box;
    for (const Curve &curve : curves)
      box.add(box_of(curve));
    const double gap = tolerance * box.size();
    const auto start = [](const Curve &curve) {
      return evaluate(curve, curve.basis.front()).value;
    };

    for (const Curve &curve : curves)
      for (const Curve &piece : bezier_pieces(curve))
        if (std::optional<Point> found = contact(piece, d, gap))
          {
            (*found)[d] = 0;
            reject("Volume/Axis",
                   "the section ",
                   box.low[d] < -gap && box.high[d] > gap ? "crosses" :
                                                            "touches",
                   " the ",
                   name,
                   " axis at ",
                   *found,
                   ", where its cells would have no volume. Move the drawing "
                   "off the axis, or give it a bore, by more than ",
                   std::setprecision(2),
                   gap,
                   " (Geometry/Tolerance); or revolve about the other axis.");
          }
    const Point first = start(curves.front());
    for (const Curve &curve : curves)
      if ((start(curve)[d] > 0) != (first[d] > 0))
        reject("Volume/Axis",
               "the section lies on both sides of the ",
               name,
               " axis, at ",
               first,
               " and at ",
               start(curve),
               ". Keep one half of the drawing.");
    return first[d] > 0 ? 1 : -1;
  }
} // namespace harmap
