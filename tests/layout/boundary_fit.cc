#include "geometry/shapes.h"
#include "spline/patch.h"
#include "support/shapes.h"

#include <harmap/map/certificate.h>
#include <harmap/parameterise.h>

#include <gtest/gtest.h>

namespace harmap
{
  namespace
  {
    Curve
    circle(const double radius, const double start)
    {
      Curve curve = scaling(radius, radius)(unit_arc(start, 2 * pi));
      curve.points.back() = curve.points.front();
      return curve;
    }

    /** The least and the greatest distance from the origin on a boundary id. */
    std::pair<double, double>
    radii(const Map &map, const unsigned int id)
    {
      std::pair range(HUGE_VAL, 0.);
      for (const Map::BoundarySegment &segment : map.boundary())
        for (unsigned int i = 0; i <= 5000 && segment.boundary_id == id; ++i)
          {
            const double r = norm(map.point(
              {segment.patch, point_on_side(segment.side, i / 5000.)}));
            range = {std::min(range.first, r), std::max(range.second, r)};
          }
      return range;
    }
  } // namespace

  TEST(BoundaryFit, KeepsAnIslandOffItsHoleWithinAWideTolerance)
  {
    std::vector<BoundaryCurve> curves =
      shapes::polygon({{-5, -5}, {5, -5}, {5, 5}, {-5, 5}});
    curves.push_back({circle(2, 0), 4});
    curves.push_back({circle(1.9999, 0.4), 5});
    const Map map = parameterise(Outline(curves, 1e-3));
    EXPECT_EQ(certify(map).verdict, Certificate::Verdict::valid);
    EXPECT_LT(radii(map, 5).second, radii(map, 4).first);
  }

  TEST(BoundaryFit, StatesADistanceThatHolds)
  {
    for (const double tolerance : {1e-2, 1e-4, 1e-6})
      {
        Parameteriser solver{Parameters()};
        const auto [least, most] =
          radii(solver.solve(Outline({{circle(1, 0)}}, tolerance)), 0);
        // Each of two loops around the origin is this far from the other.
        const double distance = std::max(1 - least, most - 1);
        EXPECT_LE(distance, solver.report().boundary_distance);
        EXPECT_GT(1.01 * distance, solver.report().boundary_distance);
      }
  }
} // namespace harmap
