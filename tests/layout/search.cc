#include "support/random_outlines.h"
#include "support/shapes.h"

#include <harmap/map/quality.h>
#include <harmap/parameterise.h>

#include <gtest/gtest.h>

#include <algorithm>
#include <set>

namespace harmap
{
  namespace
  {
    /** Loops of any shape, the k-th with the boundary id k. */
    Outline
    outline_of(const std::vector<std::vector<BoundaryCurve>> &loops)
    {
      std::vector<BoundaryCurve> curves;
      for (unsigned int k = 0; k < loops.size(); ++k)
        for (const BoundaryCurve &curve : loops[k])
          curves.push_back({curve.curve, k});
      return Outline(curves);
    }

    std::vector<BoundaryCurve>
    square(const Point centre, const double half)
    {
      return shapes::polygon({centre + Point(-half, -half),
                              centre + Point(half, -half),
                              centre + Point(half, half),
                              centre + Point(-half, half)});
    }

    void
    expect_map(const Outline &outline,
               const std::size_t most_patches,
               const double least_quality)
    {
      const Map map = parameterise(outline);
      const Quality quality = measure_quality(map);
      EXPECT_LE(map.patches().size(), most_patches);
      EXPECT_GT(quality.min_scaled_jacobian, least_quality);
      EXPECT_NEAR(quality.area / outline.area(), 1, 1e-5);
    }
  } // namespace

  TEST(LayoutSearch, SimpleShapesGetFewPatches)
  {
    expect_map(outline_of({square({}, 1)}), 1, 0.999);
    expect_map(outline_of({shapes::l_shape()}), 3, 0.7);
    expect_map(outline_of({shapes::circle()}), 5, 0.75);
    expect_map(testing::perforated_plate(1, 1), 4, 0.7);
  }

  TEST(LayoutSearch, AThinBentStripGetsSquareCells)
  {
    const double w = 1e-3;
    expect_map(outline_of({shapes::polygon({{0, 0},
                                            {1, 0},
                                            {1, 1},
                                            {0, 1},
                                            {0, 1 - w},
                                            {1 - w, 1 - w},
                                            {1 - w, w},
                                            {0, w}})}),
               5,
               0.65);
  }

  TEST(LayoutSearch, PartsNestByTheEvenOddRuleAndKeepTheirIds)
  {
    // A frame, an island in its hole, and a square beside them.
    const std::vector<std::pair<Point, double>> loops{
      {{0, 0}, 3}, {{0, 0}, 2}, {{0, 0}, 1}, {{6, 0}, 0.5}};
    std::vector<std::vector<BoundaryCurve>> curves(loops.size());
    for (std::size_t k = 0; k < loops.size(); ++k)
      curves[k] = square(loops[k].first, loops[k].second);
    const Map map = parameterise(outline_of(curves));
    EXPECT_NEAR(measure_quality(map).area, 36 - 16 + 4 + 1, 1e-9);
    EXPECT_LE(map.patches().size(), 10U);
    EXPECT_TRUE(map.inverse({0.5, 0.5}));
    EXPECT_FALSE(map.inverse({1.5, 0}));

    std::set<unsigned int> ids;
    for (const Map::BoundarySegment &segment : map.boundary())
      {
        Point at(0.5, 0.5);
        at[segment.side / 2] = segment.side % 2;
        const auto [centre, half] = loops.at(segment.boundary_id);
        const Point offset = map.point({segment.patch, at}) - centre;
        EXPECT_NEAR(
          std::max(std::abs(offset.x), std::abs(offset.y)), half, 1e-10);
        ids.insert(segment.boundary_id);
      }
    EXPECT_EQ(ids.size(), loops.size());
  }

  TEST(LayoutSearch, TheSameInputGivesTheSameMap)
  {
    const Outline outline = testing::random_outline(1);
    EXPECT_TRUE(parameterise(outline) == parameterise(outline));
  }

  TEST(LayoutSearch, AListOfSchemesGivesTheHarmonicMap)
  {
    Parameters parameters;
    parameters.solver.schemes = {SolverParameters::Scheme::dg,
                                 SolverParameters::Scheme::weak};
    Parameteriser parameteriser(parameters);
    EXPECT_GT(
      measure_quality(parameteriser.solve(testing::perforated_plate(2, 1)))
        .min_det,
      0);
    EXPECT_EQ(parameteriser.report().layout, "fitted");
    std::set<std::string> stages;
    for (const Report::Stage &stage : parameteriser.report().stages)
      stages.insert(stage.name);
    EXPECT_EQ(stages.count("weak"), 1U);
    EXPECT_EQ(stages.count("estimate"), 0U);
  }
} // namespace harmap
