#pragma once
#include "spline/interpolation.h"
#include "spline/knot_insertion.h"
#include "spline/patch.h"

#include <harmap/map/map.h>

#include <algorithm>

namespace harmap
{
  /** Joins the sides that share their control points. Each other side gets its
   * own boundary id, counted from one. */
  inline Map
  glued(const std::vector<Patch> &patches)
  {
    const auto points = [&](const unsigned int s) {
      return side_curve(patches[s / 4], s % 4).points;
    };
    const auto close = [](const Point a, const Point b) {
      return norm(a - b) < 1e-12;
    };
    std::vector<Map::Interface> interfaces;
    std::vector<Map::BoundarySegment> boundary;
    std::vector<bool> joined(4 * patches.size());
    for (unsigned int s = 0; s < joined.size(); ++s)
      {
        for (unsigned int t = s + 1; t < joined.size(); ++t)
          {
            const std::vector<Point> a = points(s), b = points(t);
            const bool reversed =
              std::equal(a.begin(), a.end(), b.rbegin(), b.rend(), close);
            if (reversed ||
                std::equal(a.begin(), a.end(), b.begin(), b.end(), close))
              {
                interfaces.push_back(
                  {{s / 4, t / 4}, {s % 4, t % 4}, reversed});
                joined[s] = joined[t] = true;
              }
          }
        if (!joined[s])
          boundary.push_back({s / 4,
                              s % 4,
                              0,
                              1,
                              static_cast<unsigned int>(boundary.size() + 1)});
      }
    return {patches, interfaces, boundary};
  }

  /**
   * A bent hexagon of three patches with uneven spans. Each patch is turned in
   * its own way, so that interfaces join u with v and run against each other.
   */
  inline Map
  bent_hexagon(const unsigned int degree, const unsigned int n_spans)
  {
    KnotVector basis = uniform_knots(degree, n_spans);
    for (double &t : basis.knots)
      t += 0.3 * t * (1 - t) * (1 - 2 * t);
    const auto corner = [](const unsigned int k) {
      return Point(std::cos(k * std::acos(0.5)), std::sin(k * std::acos(0.5)));
    };
    std::vector<Patch> patches;
    for (unsigned int k = 0; k < 3; ++k)
      {
        std::array<Point, 4> corners{
          Point(), corner(2 * k), corner(2 * k + 1), corner(2 * k + 2)};
        std::rotate(corners.begin(), corners.begin() + k, corners.end());
        patches.push_back(interpolate({basis, basis}, [&](const Point s) {
          const Point x = evaluate(bilinear_patch(corners), s).value;
          return x + Point(0.2 * std::sin(2 * x.y + 0.3),
                           0.25 * std::cos(1.7 * x.x));
        }));
      }
    return glued(patches);
  }

  /** One patch that closes on itself: a ring between the radii 1 and 2. */
  inline Map
  closed_ring(const KnotVector &outwards, const KnotVector &around)
  {
    return glued({interpolate({outwards, around}, [](const Point s) {
      const double angle = 8 * std::atan(1.) * s.y;
      return (1 + s.x) * Point(std::cos(angle), std::sin(angle));
    })});
  }
} // namespace harmap
