#include "geometry/arrangement/pinches.h"

#include "base/numbers.h"

#include <algorithm>
#include <map>

namespace harmap
{
  namespace
  {
    /** The end of a curve, and where it crosses a small circle around it. */
    struct Ray
    {
      Point *end;
      double angle;
    };

    Ray
    ray_of(Curve &curve, const bool is_last, const double radius)
    {
      return {is_last ? &curve.points.back() : &curve.points.front(),
              angle_between({1, 0},
                            secant(is_last ? reversed(curve) : curve, radius))};
    }
  } // namespace

  std::vector<Point>
  open_pinches(Stretches &boundary,
               const std::function<bool(Point)> &is_in_region,
               const double distance)
  {
    // The ends of curve c have the numbers 2 c and 2 c + 1.
    std::map<std::pair<double, double>, std::vector<std::size_t>> ends;
    for (std::size_t c = 0; c < boundary.size(); ++c)
      {
        const std::vector<Point> &points = boundary[c].curve.points;
        ends[{points.front().x, points.front().y}].push_back(2 * c);
        ends[{points.back().x, points.back().y}].push_back(2 * c + 1);
      }

    const double radius = 30 * distance;
    std::vector<Point> pinches;
    for (const auto &[xy, members] : ends)
      if (members.size() > 2)
        {

          std::vector<Ray> rays;
          for (const std::size_t e : members)
            rays.push_back(ray_of(boundary[e / 2].curve, e % 2 == 1, radius));
          std::sort(rays.begin(), rays.end(), [](const Ray a, const Ray b) {
            return a.angle < b.angle;
          });
          rays.push_back({rays[0].end, rays[0].angle + 2 * pi});

          const Point tip = pinches.emplace_back(xy.first, xy.second);
          for (std::size_t k = 0; k + 1 < rays.size(); ++k)
            if (const Point middle =
                  rotation((rays[k].angle + rays[k + 1].angle) / 2).u;
                is_in_region(tip + radius * middle))
              *rays[k].end = *rays[k + 1].end = tip + distance * middle;
        }
    return pinches;
  }
} // namespace harmap
