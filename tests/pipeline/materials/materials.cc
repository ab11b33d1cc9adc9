#include "drawings.h"
#include "map/cell_shapes.h"
#include "map/quality.h"
#include "support/input_errors.h"
#include "support/scratch_folder.h"

#include <harmap/map/certificate.h>

using namespace harmap;
using namespace harmap::drawings;

namespace
{
  /** A base, a thin layer, and two blocks whose line ends on that. */
  Parameters
  stack(std::vector<std::string> settings = {}, const double thickness = 0.01)
  {
    settings.insert(settings.begin(),
                    "Geometry/Materials = base: 1 0.5; glue: 1 1.0004; top: "
                    "0.2 1.9, 2.8 1.9");
    return drawing({rectangle({0, 0}, {3, 2}),
                    line({0, 1}, {3, 1}),
                    line({0, 1 + thickness}, {3, 1 + thickness}),
                    line({1.2, 1 + thickness}, {1.6, 2})},
                   settings);
  }

  Parameters
  inclusion(std::vector<std::string> settings = {})
  {
    settings.insert(settings.begin(),
                    "Geometry/Materials = matrix: 0.1 0.1; fibre: 1 1");
    return drawing({rectangle({0, 0}, {3, 2}), circle({1, 1}, 0.5)}, settings);
  }

  void
  expect_conforming(const Map &map)
  {
    for (const Map::Interface &pair : map.interfaces())
      {
        EXPECT_EQ(side_of(map, pair, 0).points, side_of(map, pair, 1).points);
        EXPECT_TRUE(
          conform(side_of(map, pair, 0), side_of(map, pair, 1), 1e-15, 0));
      }
    EXPECT_EQ(certify(map).verdict, Certificate::Verdict::valid);
  }

  double
  longest_edge(const Map &map, const unsigned int material)
  {
    double longest = 0;
    for (std::size_t k = 0; k < map.patches().size(); ++k)
      if (map.features().materials[k] == material)
        for (const CellShape &cell : cell_shapes(map.patches()[k]))
          for (const auto &edges : cell.edges)
            longest = std::max({longest, edges[0], edges[1]});
    return longest;
  }

  void
  expect_refusal(const Parameters &parameters,
                 const std::vector<std::string> &words)
  {
    expect_input_error([&] { map_of(parameters); }, words);
  }
} // namespace

TEST(Materials, ConformWhereALineEndsOnAnother)
{
  const Map map = map_of(stack());
  expect_conforming(map);
  EXPECT_EQ(map.features().material_names,
            (std::vector<std::string>{"base", "glue", "top"}));
  const std::vector<double> areas = material_areas(map);
  EXPECT_NEAR(areas[0], 3, 1e-13);
  EXPECT_NEAR(areas[1], 0.03, 1e-13);
  EXPECT_NEAR(areas[2], 2.97, 1e-13);

  const auto boundary = lengths(map, map.boundary()),
             inner = lengths(map, map.features().inner_lines);
  ASSERT_EQ(boundary.size(), 1);
  EXPECT_NEAR(boundary.at(0), 10, 1e-12);
  ASSERT_EQ(inner.size(), 3);
  EXPECT_NEAR(inner.at(1), 3, 1e-12);
  EXPECT_NEAR(inner.at(2), 3, 1e-12);
  EXPECT_NEAR(inner.at(3), std::hypot(0.4, 0.99), 1e-12);
}

TEST(Materials, AThinLayerGetsLongCells)
{
  const Map map = map_of(stack({}, 3e-4 * 3));
  EXPECT_LE(map.patches().size(), 8);
  EXPECT_GT(longest_edge(map, 1), 0.1);
  EXPECT_GT(measure_quality(map).min_scaled_jacobian, 0.8);
}

TEST(Materials, AnInnerLineIsKeptWithinTheTolerance)
{
  const Map map = map_of(inclusion());
  expect_conforming(map);
  ASSERT_FALSE(map.features().inner_lines.empty());
  for (const auto &[patch, side, begin, end, id] : map.features().inner_lines)
    for (unsigned int i = 0; i <= 100; ++i)
      EXPECT_NEAR(
        norm(map.point({patch, point_on_side(side, i / 100.)}) - Point(1, 1)),
        0.5,
        3e-6);
}

TEST(Materials, AFaceWithoutAPointIsAHole)
{
  Parameters parameters = inclusion({"Geometry/Materials = matrix: 0.1 0.1"});
  std::string notes;
  EXPECT_NEAR(read_outline(parameters.geometry,
                           [&](const std::string &note) { notes += note; })
                .area(),
              6 - pi / 4,
              1e-10);
  expect_words(notes, {"0.7854", "no material"});
}

TEST(Materials, AllNamesTheFacesBySizeInAnyOrderOfTheCurves)
{
  Parameters parameters = stack({"Geometry/Materials = all"});
  const std::vector<double> areas = material_areas(map_of(parameters));
  ASSERT_EQ(areas.size(), 4);
  EXPECT_TRUE(std::is_sorted(areas.rbegin(), areas.rend()));
  std::reverse(parameters.geometry.curves.begin(),
               parameters.geometry.curves.end());
  const std::vector<double> again = material_areas(map_of(parameters));
  for (std::size_t m = 0; m < areas.size(); ++m)
    EXPECT_NEAR(again.at(m), areas[m], 1e-12);
}

TEST(Materials, ALineThatOvershootsStillPartsItsFaces)
{
  const Map map =
    map_of(drawing({rectangle({0, 0}, {3, 2}), line({1, -0.3}, {1, 1.99999})},
                   {"Geometry/Materials = all"}));
  ASSERT_EQ(material_areas(map).size(), 2);
  EXPECT_NEAR(material_areas(map)[1], 2, 1e-10);
}

TEST(Materials, AnInclusionMayTouchTheBoundaryInACorner)
{
  const Map map = map_of(drawing(
    {rectangle({0, 0}, {3, 2}), polyline({{1.5, 0}, {2, 1}, {1, 1}, {1.5, 0}})},
    {"Geometry/Materials = all"}));
  expect_conforming(map);
  EXPECT_NEAR(material_areas(map).at(1), 0.5, 1e-12);
}

TEST(Materials, ShapesOfAnSvgFileAreFacesAsTheyShow)
{
  const ScratchFolder folder;
  Parameters parameters = drawing({}, {"Geometry/Materials = all"});
  parameters.geometry.files = {folder.write(
    "two.svg",
    R"(<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 40 30"><rect x="1" y="1" width="20" height="20" fill="red"/>)"
    R"(<rect x="11" y="6" width="20" height="10" fill="blue"/></svg>)")};
  const std::vector<double> areas = material_areas(map_of(parameters));
  ASSERT_EQ(areas.size(), 2);
  EXPECT_NEAR(areas[0], 300, 1e-9);
  EXPECT_NEAR(areas[1], 200, 1e-9);
}

TEST(Materials, EachMayHaveItsCellSize)
{
  const Map map = map_of(
    stack({"Space/Cell size = 0.5", "Space/Material cell sizes = base: 0.05"}));
  EXPECT_LE(longest_edge(map, 0), 1.5 * 0.05);
  EXPECT_GT(longest_edge(map, 2), 1.5 * 0.05);
  EXPECT_LE(longest_edge(map, 2), 1.5 * 0.5);
  expect_refusal(stack({"Space/Material cell sizes = steel: 1"}),
                 {"'steel'", "base, glue, top"});
}

TEST(Materials, SchemesAndControlsKeepTheLines)
{
  for (const char *setting : {"Solver/Schemes = weak",
                              "Control/Cell size exponent = 2",
                              "Control/Remove interfaces = true",
                              "Control/Orthogonal boundary = true"})
    {
      SCOPED_TRACE(setting);
      const Map map = map_of(
        drawing({rectangle({0, 0}, {3, 2}), bezier({{1, 0}, {2, 1}, {1.2, 2}})},
                {"Geometry/Materials = a: 0.1 1; b: 2.9 1", setting}));
      expect_conforming(map);
      EXPECT_NEAR(material_areas(map)[0], 2.8, 1e-9);
    }
}

TEST(Materials, DerivativesFollowAnInnerLine)
{
  const Parameters parameters = inclusion();
  const Outline outline = read_outline(parameters.geometry);
  Parameteriser solver(parameters);
  solver.solve(outline);
  // Only the circle grows.
  const auto growth = [&](const double by) {
    ControlVectors motion;
    for (const BoundaryCurve &given : outline.curves())
      for (Point &x : motion.emplace_back(given.curve.points))
        x = given.boundary_id == 1 ? by * (x - Point(1, 1)) : Point();
    return motion;
  };
  const ControlVectors tangent = solver.tangent(growth(1));
  constexpr double h = 1e-4;
  const Map above = solver.solve_moved(outline.moved(growth(h))),
            below = solver.solve_moved(outline.moved(growth(-h)));
  for (std::size_t k = 0; k < tangent.size(); ++k)
    for (std::size_t i = 0; i < tangent[k].size(); ++i)
      EXPECT_LT(
        norm((above.patches()[k].points[i] - below.patches()[k].points[i]) /
               (2 * h) -
             tangent[k][i]),
        1e-5);

  const Map grown = solver.solve_moved(outline.moved(growth(0.1)));
  expect_conforming(grown);
  EXPECT_NEAR(material_areas(grown)[1], pi * 0.55 * 0.55, 1e-5);
  expect_input_error([&] { outline.moved(growth(1.3)); }, {"crosses another"});
}

TEST(Materials, FaultsNameTheirPlace)
{
  expect_refusal(inclusion({"Geometry/Materials = a: 0.1 0.1; b: 2.9 0.1"}),
                 {"(2.9, 0.1)", "'b'", "same face", "'a'"});
  expect_refusal(inclusion({"Geometry/Materials = a: 5 1"}),
                 {"(5, 1)", "no closed face"});
  expect_refusal(inclusion({"Geometry/Materials = a: 1.5 1"}),
                 {"(1.5, 1)", "on a line"});
  expect_refusal(drawing({rectangle({0, 0}, {3, 2}), line({1, 0}, {1, 1.9})},
                         {"Geometry/Materials = a: 0.5 1; b: 2 1"}),
                 {"same face", "ends freely at (1, 1.9)"});
  expect_refusal(drawing({rectangle({0, 0}, {3, 2}), circle({1.3, 0.5}, 0.5)},
                         {"Geometry/Materials = all"}),
                 {"cusp", "(1.3, 0)"});
  expect_refusal(
    drawing(
      {rectangle({0, 0}, {2, 2}), line({1, 0}, {1, 2}), line({0, 1}, {2, 1})},
      {"Geometry/Materials = a: 0.5 0.5, 1.5 1.5"}),
    {"touches itself", "(1, 1)"});
  expect_refusal(stack({"Layout/Type = ring"}), {"'ring'", "inner lines"});
  expect_input_error([] { drawing({}, {"Geometry/Materials = iron 1 2"}); },
                     {"'iron 1 2'", "iron: 1 2"});
}

TEST(Materials, WithoutThemAdjoiningFacesAreRefused)
{
  GeometryParameters geometry;
  geometry.files = {"prm/materials/pole.dxf"};
  expect_input_error([&] { read_outline(geometry); }, {"Geometry/Materials"});
}
