#include "drawings.h"

#include <harmap/map/certificate.h>
#include <harmap/map/quality.h>

#include <gtest/gtest.h>

using namespace harmap;
using namespace harmap::drawings;

namespace
{
  struct Slit
  {
    const char *name;
    std::vector<Curve> curves;
    double length;
  };

  class Slits : public ::testing::TestWithParam<Slit>
  {
  protected:
    static Map
    map_with(const std::string &kind)
    {
      std::vector<Curve> curves = GetParam().curves;
      curves.push_back(rectangle({0, 0}, {3, 2}));
      Map map = map_of(drawing(curves, {"Geometry/Open lines = " + kind}));
      EXPECT_EQ(certify(map).verdict, Certificate::Verdict::valid);
      EXPECT_NEAR(measure_quality(map).area, 6, 1e-10);
      EXPECT_GT(measure_quality(map).min_scaled_jacobian, 0.4);
      return map;
    }

    static double
    total(const std::map<unsigned int, double> &lengths)
    {
      double sum = 0;
      for (const auto &[id, length] : lengths)
        sum += length;
      return sum;
    }
  };
} // namespace

TEST_P(Slits, ACrackHasTwoFaces)
{
  const Map map = map_with("crack");
  const auto boundary = lengths(map, map.boundary());
  EXPECT_NEAR(boundary.at(0), 10, 1e-10);
  EXPECT_NEAR(boundary.at(1), boundary.at(2), 1e-10);
  EXPECT_NEAR(total(boundary), 10 + 2 * GetParam().length, 1e-5);
  double paired = 0;
  for (const Map::Interface &crack : map.features().cracks)
    {
      EXPECT_EQ(side_of(map, crack, 0).points, side_of(map, crack, 1).points);
      paired += arc_length(side_of(map, crack, 0), 0, 1);
    }
  EXPECT_NEAR(paired, GetParam().length, 1e-5);
  EXPECT_TRUE(map.features().inner_lines.empty());
}

TEST_P(Slits, AConformingLineIsAnInterface)
{
  const Map map = map_with("conforming");
  EXPECT_NEAR(total(lengths(map, map.boundary())), 10, 1e-10);
  EXPECT_NEAR(
    total(lengths(map, map.features().inner_lines)), GetParam().length, 1e-5);
  EXPECT_TRUE(map.features().cracks.empty());
}

INSTANTIATE_TEST_SUITE_P(
  Materials,
  Slits,
  ::testing::Values(
    Slit{"Inside", {line({1, 0.7}, {1.8, 1.3})}, 1},
    Slit{"FromTheEdge", {line({0, 1}, {1.2, 1})}, 1.2},
    Slit{"Bent",
         {(translation({1.5, 0.8}) * scaling(0.6, 0.6))(unit_arc(0, 2.5))},
         1.5},
    Slit{
      "Branched", {line({0.5, 1}, {2.5, 1}), line({1.5, 1}, {1.8, 1.4})}, 2.5},
    Slit{"Short", {line({1, 1}, {1.003, 1.004})}, 0.005}),
  [](const auto &info) { return std::string(info.param.name); });
