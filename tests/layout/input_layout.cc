#include "outline/patch_outline.h"
#include "spline/patch.h"
#include "support/input_errors.h"
#include "support/shapes.h"

#include <harmap/map/quality.h>
#include <harmap/parameterise.h>

namespace harmap
{
  namespace
  {
    using Corners = std::array<Point, 4>;

    Outline
    outline_of(const std::vector<Corners> &quadrilaterals)
    {
      std::vector<Patch> patches;
      std::vector<BoundaryCurve> sides;
      for (const Corners &corners : quadrilaterals)
        {
          patches.push_back(bilinear_patch(corners));
          for (unsigned int side = 0; side < 4; ++side)
            sides.push_back({side_curve(patches.back(), side)});
        }
      return Outline(uncovered_sides(sides, 1e-6), 1e-6, patches);
    }

    Map
    keeping_layout(const Outline &outline)
    {
      Parameters parameters;
      parameters.layout.type = LayoutParameters::Type::input;
      return parameterise(outline, parameters);
    }

    /** The square [-1, 1]^2 in four patches that meet at a point. */
    std::vector<Corners>
    quartered_square(const Point centre)
    {
      return {{{{-1, -1}, {0, -1}, centre, {-1, 0}}},
              {{{0, -1}, {1, -1}, {1, 0}, centre}},
              {{centre, {1, 0}, {1, 1}, {0, 1}}},
              {{{-1, 0}, centre, {0, 1}, {-1, 1}}}};
    }
  } // namespace

  TEST(InputLayout, UntanglesWithTheInterfacesFree)
  {
    // The common vertex starts outside the square.
    const std::vector<Corners> given = quartered_square({1.6, 1.3});
    const Map map = keeping_layout(outline_of(given));
    ASSERT_EQ(map.patches().size(), 4U);
    EXPECT_EQ(map.interfaces().size(), 4U);
    EXPECT_GT(measure_quality(map).min_scaled_jacobian, 0.95);
    EXPECT_NEAR(measure_quality(map).area, 4, 1e-10);

    // The patches keep their order and their directions.
    for (unsigned int patch = 0; patch < 4; ++patch)
      {
        const Point corner(patch == 1 || patch == 2, patch >= 2);
        EXPECT_LT(norm(map.point({patch, corner}) - given[patch][patch]),
                  1e-12);
      }
  }

  TEST(InputLayout, TurnsLeftHandedPatchesOver)
  {
    std::vector<Corners> given = quartered_square({0.3, 0.1});
    std::swap(given[2][1], given[2][3]);
    const Quality quality = measure_quality(keeping_layout(outline_of(given)));
    EXPECT_GT(quality.min_scaled_jacobian, 0.95);
    EXPECT_NEAR(quality.area, 4, 1e-10);
  }

  TEST(InputLayout, RefusesWhatCannotBeKept)
  {
    expect_input_error([] { keeping_layout(Outline(shapes::l_shape())); },
                       {"curves, not of patches", "Layout/Type = auto"});
    expect_input_error(
      [] {
        keeping_layout(outline_of({{{{0, 0}, {2, 0}, {2, 1}, {0, 1}}},
                                   {{{0, 1}, {1, 1}, {1, 2}, {0, 2}}},
                                   {{{1, 1}, {2, 1}, {2, 2}, {1, 2}}}}));
      },
      {"side to side"});
    expect_input_error(
      [] {
        keeping_layout(outline_of({{{{0, 0}, {3, 0}, {1, 1}, {0, 3}}}}));
      },
      {"reflex corner", "degrees"});
  }
} // namespace harmap
