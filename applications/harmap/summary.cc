#include "summary.h"

#include "base/text.h"
#include "outline/periodic.h"
#include "spline/curve.h"
#include "spline/patch.h"

#include <iomanip>

namespace harmap
{
  std::string
  counted(const std::size_t n,
          const std::string &one,
          const std::string &several)
  {
    return concat(n, ' ', n == 1 ? one : several);
  }

  std::size_t
  n_control_points(const std::vector<Patch> &patches)
  {
    std::size_t n = 0;
    for (const Patch &patch : patches)
      n += patch.points.size();
    return n;
  }

  unsigned int
  highest_degree(const std::vector<Patch> &patches)
  {
    unsigned int degree = 0;
    for (const Patch &patch : patches)
      degree = std::max({degree, patch.bases[0].degree, patch.bases[1].degree});
    return degree;
  }

  std::string
  size_summary(const std::vector<Patch> &patches)
  {
    return concat(counted(patches.size(), "patch", "patches"),
                  " of degree ",
                  highest_degree(patches),
                  ", ",
                  n_control_points(patches),
                  " control points");
  }

  std::string
  quality_summary(const Quality &quality)
  {
    return concat(std::setprecision(3),
                  "scaled Jacobian: least ",
                  quality.min_scaled_jacobian,
                  ", mean ",
                  quality.mean_scaled_jacobian,
                  std::setprecision(7),
                  "; area ",
                  quality.area,
                  quality.min_det > 0 ? concat(std::setprecision(7),
                                               "; Winslow energy per patch ",
                                               quality.winslow_per_patch) :
                                        "");
  }

  std::vector<Point>
  fault_places(const WeightedPatches &patches, const Certificate &certificate)
  {
    constexpr std::size_t most = 12;
    std::vector<Point> places;
    for (const Certificate::Fault &fault : certificate.faults)
      if (places.size() < most)
        places.push_back(evaluate(patches[fault.patch], fault.at, 0).value);
    return places;
  }

  std::string
  feature_summary(const Map &map)
  {
    const Map::Features &features = map.features();
    const auto length = [&](const Map::Interface &pair) {
      return arc_length(
        side_curve(weighted_patch(map, pair.patches[0]), pair.sides[0]), 0, 1);
    };
    std::string text;
    const std::vector<double> areas = material_areas(map);
    for (std::size_t m = 0; m < areas.size(); ++m)
      text += concat("material ",
                     m,
                     ", ",
                     features.material_names[m],
                     ": area ",
                     std::setprecision(7),
                     areas[m],
                     '\n');
    std::vector<double> lengths(features.motions.size());
    for (const auto &[sides, motion] : features.periodic_pairs)
      lengths[motion] += length(sides);
    for (std::size_t m = 0; m < lengths.size(); ++m)
      text += concat("periodic: '",
                     motion_text(features.motions[m]),
                     "' pairs sides of length ",
                     lengths[m],
                     '\n');
    double cracked = 0;
    for (const Map::Interface &crack : features.cracks)
      cracked += length(crack);
    return text + (cracked > 0 ? concat("cracks: length ", cracked, '\n') : "");
  }
} // namespace harmap
