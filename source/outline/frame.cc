#include "outline/frame.h"

#include "base/reject.h"
#include "geometry/arcs.h"

#include <iomanip>

namespace harmap
{
  namespace
  {
    /** Grows a box that holds a Bezier curve's ends until it holds the curve.
     */
    void
    enclose(const Curve &bezier,
            const double slack,
            Box &box,
            const unsigned int depth = 0)
    {
      const Box allowed = box.grown(slack);
      if (depth == 40 || std::all_of(bezier.points.begin(),
                                     bezier.points.end(),
                                     [&](const Point p) {
                                       return allowed.meets(box_around(p));
                                     }))
        return;
      const auto [left, right] = halves(bezier);
      box.add(left.points.back());
      enclose(left, slack, box, depth + 1);
      enclose(right, slack, box, depth + 1);
    }
  } // namespace

  Frame::Frame(const std::vector<BoundaryCurve> &curves)
  {
    Box hull;
    for (const BoundaryCurve &given : curves)
      hull.add(given.curve.points);
    centre = hull.centre();

    std::vector<Curve> pieces;
    Box box;
    for (const BoundaryCurve &given : curves)
      for (Curve &piece : bezier_pieces(local(given.curve)))
        {
          box.add(piece.points.front());
          box.add(piece.points.back());
          pieces.push_back(std::move(piece));
        }
    for (const Curve &piece : pieces)
      enclose(piece, 1e-14 * hull.size(), box);
    centre += box.centre();
    size = box.size();

    noise = 1e-14 + 1e-15 * (norm(centre) + hull.size()) / size;
    if (!(size > 1e-50 && noise < 1e-4))
      reject(curves[0].name,
             "the outline has size ",
             size,
             " and lies at ",
             centre,
             ", which double precision cannot resolve. Check the control "
             "points, or scale the outline and move it to the origin.");
  }

  Curve
  Frame::local(Curve curve) const
  {
    for (Point &point : curve.points)
      point = local(point);
    return curve;
  }

  std::string
  Frame::place(const Point local) const
  {
    return harmap::place(centre + size * local, size);
  }

  std::string
  place(const Point point, const double size)
  {
    const double step = std::pow(10., std::floor(std::log10(size)) - 5);
    const auto rounded = [&](const double x) {
      return step * std::round(x / step) + 0.;
    };

    return concat(std::setprecision(15),
                  Point(rounded(point.x), rounded(point.y)));
  }
} // namespace harmap
