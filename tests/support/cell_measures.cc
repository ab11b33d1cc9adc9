#include "support/cell_measures.h"

#include "spline/patch.h"

#include <algorithm>

namespace harmap
{
  double
  cell_area(const Map &map, const Point x)
  {
    const Map::Location location = map.inverse(x).value();
    const auto [x_u, x_v] = map.jacobian(location);
    double area = cross(x_u, x_v);
    for (unsigned int d = 0; d < 2; ++d)
      {
        const KnotVector &basis = map.patches()[location.patch].bases[d];
        const unsigned int k = find_span(basis, location.at[d]);
        area *= basis.knots[k + 1] - basis.knots[k];
      }
    return area;
  }

  double
  share_at_distance(const Map &map,
                    const double distance,
                    const std::vector<unsigned int> &ids)
  {
    double met = 0, length = 0;
    for (const Map::BoundarySegment &segment : map.boundary())
      {
        if (!ids.empty() &&
            std::count(ids.begin(), ids.end(), segment.boundary_id) == 0)
          continue;
        const unsigned int across = segment.side / 2;
        const std::vector<double> lines =
          breaks(map.patches()[segment.patch].bases[across]);
        for (unsigned int k = 0; k < 300; ++k)
          {
            const double step = (segment.end - segment.begin) / 300;
            const Map::Location foot{
              segment.patch,
              point_on_side(segment.side, segment.begin + (k + 0.5) * step)};
            Map::Location top = foot;
            top.at[across] =
              lines[segment.side % 2 == 0 ? 1 : lines.size() - 2];
            const Point tangent = step * map.jacobian(foot)[1 - across];
            const double height =
              std::abs(cross(tangent, map.point(top) - map.point(foot))) /
              norm(tangent);
            length += norm(tangent);
            met += std::abs(height / distance - 1) <= 0.15 ? norm(tangent) : 0;
          }
      }
    return met / length;
  }
} // namespace harmap
