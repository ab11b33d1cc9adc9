#include "drawings.h"
#include "support/input_errors.h"

#include <harmap/map/quality.h>

using namespace harmap;
using namespace harmap::drawings;

namespace
{
  /** For each motion, the length of the sides that it takes onto their
   * partners. */
  std::vector<double>
  paired_lengths(const Map &map)
  {
    std::vector<double> sums(map.features().motions.size());
    for (const auto &[pair, motion] : map.features().periodic_pairs)
      {
        Curve first = side_of(map, pair, 0);
        sums[motion] += arc_length(first, 0, 1);
        for (Point &point : first.points)
          point = map.features().motions[motion](point);
        EXPECT_TRUE(conform(first, side_of(map, pair, 1), 1e-15, 1e-13));
      }
    return sums;
  }

  Curve
  arc(const double radius, const double degrees)
  {
    return scaling(radius, radius)(unit_arc(0, degrees * pi / 180));
  }

  void
  expect_refusal(const std::vector<Curve> &curves,
                 const std::string &motions,
                 const std::vector<std::string> &words)
  {
    expect_input_error(
      [&] {
        read_outline(
          drawing(curves, {"Geometry/Periodic = " + motions}).geometry);
      },
      words);
  }
} // namespace

TEST(Periodic, ACellWithAHoleMatchesBothWays)
{
  const Map map =
    map_of(drawing({rectangle({0, 0}, {2, 1}), circle({0.6, 0.4}, 0.25)},
                   {"Geometry/Periodic = translate 2 0; translate 0 -1"}));
  const std::vector<double> sums = paired_lengths(map);
  EXPECT_NEAR(sums.at(0), 1, 1e-12);
  EXPECT_NEAR(sums.at(1), 2, 1e-12);
  EXPECT_EQ(lengths(map, map.boundary()).size(), 5);
}

TEST(Periodic, CurvedFlanksMatchWithinTheTolerance)
{
  const Curve flank = bezier({{1, 0}, {1.4, 0.3}, {1.6, -0.2}, {2, 0}});
  Curve other = reversed(rotation(pi / 3)(flank));
  other.points[1].x += 3e-7;
  const Map map = map_of(drawing({arc(1, 60), arc(2, 60), flank, other},
                                 {"Geometry/Periodic = rotate 60 about 0 0"}));
  EXPECT_NEAR(paired_lengths(map).at(0), arc_length(flank, 0, 1), 1e-6);
  EXPECT_NEAR(measure_quality(map).area, pi / 2, 1e-5);
}

TEST(Periodic, ASectorMayReachItsCentre)
{
  const Affine shift = translation({3, -2});
  const Map map =
    map_of(drawing({shift(arc(1, 72)),
                    shift(polyline({{1, 0}, {0, 0}, rotation(0.4 * pi).u}))},
                   {"Geometry/Periodic = rotate 72 about 3 -2"}));
  EXPECT_NEAR(paired_lengths(map).at(0), 1, 1e-12);
}

TEST(Periodic, HalfATurnPairsASideWithItself)
{
  const Map map = map_of(
    drawing({polyline({{-1, 0}, {1, 0}, {0.7, 1}, {-0.9, 0.8}, {-1, 0}})},
            {"Geometry/Periodic = rotate 180 about 0 0"}));
  EXPECT_NEAR(paired_lengths(map).at(0), 1, 1e-12);
}

TEST(Periodic, BricksShareASideWithTwoNeighbours)
{
  const std::vector<double> sums = paired_lengths(map_of(drawing(
    {rectangle({0, 0}, {2, 1})},
    {"Geometry/Periodic = translate 2 0; translate 0.8 1; translate -1.2 1"})));
  EXPECT_NEAR(sums.at(1), 1.2, 1e-12);
  EXPECT_NEAR(sums.at(2), 0.8, 1e-12);
}

TEST(Periodic, ALineThatEndsOnOneSideGivesTheOtherAVertex)
{
  const Map map =
    map_of(drawing({rectangle({0, 0}, {2, 1}), line({0, 0.3}, {2, 0.6})},
                   {"Geometry/Periodic = translate 2 0",
                    "Geometry/Materials = all",
                    "Space/Cell size = 0.2"}));
  EXPECT_NEAR(paired_lengths(map).at(0), 1, 1e-12);
}

TEST(Periodic, MovedSidesStayPaired)
{
  const Curve flank = bezier({{1, 0}, {1.5, 0.1}, {2, 0}});
  const Parameters periodic =
    drawing({arc(1, 60), arc(2, 60), flank, rotation(pi / 3)(flank)},
            {"Geometry/Periodic = rotate 60 about 0 0"});
  const Outline outline = read_outline(periodic.geometry);
  Parameteriser solver(periodic);
  const double before = paired_lengths(solver.solve(outline)).at(0);
  ControlVectors motion;
  for (const BoundaryCurve &given : outline.curves())
    motion.emplace_back(given.curve.points.size());
  motion.at(2).at(1) = {0, 0.2};
  EXPECT_GT(paired_lengths(solver.solve_moved(outline.moved(motion))).at(0),
            before + 0.01);
}

TEST(Periodic, SidesThatDoNotMatchAreShown)
{
  expect_refusal({polyline({{0, 0}, {2, 0}, {2.003, 1}, {0, 1}, {0, 0}})},
                 "translate 2 0",
                 {"(0, 0.99)", "misses the other by 0.003"});
  expect_refusal({polyline({{0, 0},
                            {2, 0},
                            {2, 0.4},
                            {1.8, 0.5},
                            {2, 0.6},
                            {2, 1},
                            {0, 1},
                            {0, 0}})},
                 "translate 2 0",
                 {"only up to (0, 0."});
  expect_refusal({rectangle({0, 0}, {2, 1})},
                 "translate 1.5 0",
                 {"translate 1.5 0", "no side onto another"});
  expect_refusal({polyline({{0, 0},
                            {2, 0},
                            {2, 0.4},
                            {2.3, 0.5},
                            {2, 0.6},
                            {2, 1},
                            {0, 1},
                            {0, 0.6},
                            {0.1, 0.5},
                            {0, 0.4},
                            {0, 0}})},
                 "translate 2 0",
                 {"into the region"});
  expect_input_error([] { drawing({}, {"Geometry/Periodic = rotate 60"}); },
                     {"'rotate 60'", "about X Y"});
}

TEST(Periodic, MotionsAreWrittenAsTheyWereTyped)
{
  const std::string motions = "translate 0.1 -3; rotate 22.5 about 0 1.7";
  expect_words(
    parameter_file(drawing({}, {"Geometry/Periodic = " + motions}), false),
    {motions});
}
