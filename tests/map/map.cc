#include "support/curved_maps.h"
#include "support/input_errors.h"

#include <harmap/map/certificate.h>

#include <random>

using namespace harmap;

namespace
{
  /** Corners, sides and inner points of a patch. */
  Map::Location
  random_location(const Map &map, std::mt19937 &random)
  {
    std::uniform_real_distribution<double> wide(-0.2, 1.2);
    return {
      static_cast<unsigned int>(random() % map.patches().size()),
      {std::clamp(wide(random), 0., 1.), std::clamp(wide(random), 0., 1.)}};
  }

  void
  expect_round_trips(const Map &map, const double tolerance)
  {
    ASSERT_EQ(certify(map).verdict, Certificate::Verdict::valid);
    std::mt19937 random(2);
    for (unsigned int trial = 0; trial < 1000; ++trial)
      {
        const Map::Location start = random_location(map, random);
        const Point x = map.point(start), s = start.at;
        const std::optional<Map::Location> found = map.inverse(x);
        ASSERT_TRUE(found) << start.patch << ' ' << s.x << ' ' << s.y;
        EXPECT_LT(norm(map.point(found.value()) - x), 1e-14 * (1 + norm(x)));
        if (s.x * (1 - s.x) * s.y * (1 - s.y) > 0)
          {
            EXPECT_EQ(found.value().patch, start.patch);
            EXPECT_LT(norm(found.value().at - s), tolerance);
          }
      }
  }
} // namespace

TEST(Map, DerivativesAndBasisMatchThePoints)
{
  const Map map = bent_hexagon(4, 3);
  const Map::Location at{1, {0.21, 0.83}};
  const double h = 1e-5;
  for (const unsigned int d : {0, 1})
    {
      Map::Location above = at, below = at;
      above.at[d] += h;
      below.at[d] -= h;
      EXPECT_LT(norm((map.point(above) - map.point(below)) / (2 * h) -
                     map.jacobian(at)[d]),
                1e-9);
      for (const unsigned int e : {0, 1})
        EXPECT_LT(
          norm((map.jacobian(above)[e] - map.jacobian(below)[e]) / (2 * h) -
               map.hessian(at)[d + e]),
          1e-9);

      Point x, tangent;
      for (const auto &[index, value, gradient] : map.basis(at))
        {
          x += value * map.patches()[1].points[index];
          tangent += gradient[d] * map.patches()[1].points[index];
        }
      EXPECT_LT(norm(x - map.point(at)), 1e-14);
      EXPECT_LT(norm(tangent - map.jacobian(at)[d]), 1e-13);
    }
  expect_input_error([&] { map.point({3, {0, 0}}); }, {"patch 3", "0 to 2"});
  expect_input_error([&] { map.jacobian({0, {1.5, 0}}); }, {"(1.5, 0)"});
  expect_input_error(
    [&] {
      map.hessian({0, {std::nan(""), 0}});
    },
    {"no location"});
}

TEST(Inverse, RoundTrips)
{
  for (const unsigned int degree : {1, 2, 3, 6})
    expect_round_trips(bent_hexagon(degree, 5), 1e-13);
}

TEST(Inverse, RoundTripsInThinCurvedCells)
{
  // A whole turn in one cell, and a wall layer of aspect 1e6.
  expect_round_trips(closed_ring(uniform_knots(1, 1), uniform_knots(6, 1)),
                     1e-13);
  const Map ring = closed_ring(uniform_knots(1, 1), uniform_knots(3, 5));
  Patch layer = ring.patches()[0];
  for (std::size_t i = 0; i < layer.points.size(); i += 2)
    layer.points[i + 1] = (1 + 1e-6) * layer.points[i];
  expect_round_trips(glued({layer}), 1e-8);
}

TEST(Inverse, RoundTripsFarFromTheOrigin)
{
  const Map near = bent_hexagon(3, 4);
  std::vector<Patch> patches = near.patches();
  for (Patch &patch : patches)
    for (Point &x : patch.points)
      x += Point(5e6, -5e6);
  expect_round_trips({patches, near.interfaces(), near.boundary()}, 1e-8);
}

TEST(Inverse, TellsOutsideFromInsideAtTheBoundary)
{
  for (const Map &map : {bent_hexagon(3, 2),
                         closed_ring(uniform_knots(2, 2), uniform_knots(3, 6))})
    for (const Map::BoundarySegment &segment : map.boundary())
      for (const double t : {0.01, 0.3, 0.5, 0.99})
        {
          const Map::Location wall{segment.patch,
                                   point_on_side(segment.side, t)};
          const Point x = map.point(wall),
                      along = map.jacobian(wall)[direction_along(segment.side)],
                      out =
                        Point(along.y, -along.x) /
                        (runs_counter_clockwise(segment.side) ? norm(along) :
                                                                -norm(along));
          EXPECT_FALSE(map.inverse(x + 1e-8 * out));
          EXPECT_FALSE(map.inverse(x + 0.1 * out));
          EXPECT_LT(norm(map.point(map.inverse(x - 1e-8 * out).value()) - x +
                         1e-8 * out),
                    1e-14);
          EXPECT_LT(norm(map.inverse(x + 1e-11 * out).value().at - wall.at),
                    1e-10);
          EXPECT_LT(
            norm(map.inverse(x + 1e-4 * out, 1e-4).value().at - wall.at), 1e-6);
        }
  EXPECT_FALSE(bent_hexagon(2, 2).inverse({std::nan(""), 0}));
  EXPECT_FALSE(bent_hexagon(2, 2).inverse({HUGE_VAL, 0}));
}

TEST(Map, RefusesPartsThatDoNotFit)
{
  const Map good = bent_hexagon(2, 3);

  struct Parts
  {
    std::vector<Patch> patches;
    std::vector<Map::Interface> interfaces;
    std::vector<Map::BoundarySegment> boundary;
  };

  const auto refused = [&](const auto &spoil,
                           const std::vector<std::string> &words) {
    Parts p{good.patches(), good.interfaces(), good.boundary()};
    EXPECT_EQ(Map(p.patches, p.interfaces, p.boundary), good);
    spoil(p);
    expect_input_error([&] { Map(p.patches, p.interfaces, p.boundary); },
                       words);
  };
  refused([](Parts &p) { p = {}; }, {"no patch"});
  refused([](Parts &p) { p.patches[1].bases[1].degree = 0; },
          {"v of patch 1", "degree 0"});
  refused([](Parts &p) { p.patches[2].points.pop_back(); },
          {"Patch 2", "24", "5 x 5"});
  refused([](Parts &p) { p.patches[0].bases[0].knots[3] = 0.9; },
          {"u of patch 0", "fall"});
  refused([](Parts &p) { p.patches[0].bases[0].knots[0] = -1; },
          {"not clamped"});
  refused(
    [](Parts &p) {
      p.patches[0].bases[0].knots = {0, 0, 0, 0.5, 0.5, 0.5, 1, 1, 1};
    },
    {"knot 0.5"});
  refused([](Parts &p) { p.patches[0].bases[0].knots[3] = 0.1; },
          {"different knots"});
  refused(
    [](Parts &p) { p.interfaces[0].reversed = !p.interfaces[0].reversed; },
    {"gap"});
  refused([](Parts &p) { p.interfaces[0].patches[1] = 7; },
          {"patch 7", "0 to 2"});
  refused([](Parts &p) { p.interfaces.push_back(p.interfaces[0]); },
          {"already belongs"});
  refused([](Parts &p) { p.boundary[0].end = 1.5; }, {"to 1.5"});

  std::vector<Patch> moved = good.patches();
  moved[0].points[12].x = std::nextafter(moved[0].points[12].x, 9);
  EXPECT_NE(Map(moved, good.interfaces(), good.boundary()), good);
}
