#include "layout/templates.h"

#include "layout/boundary_path.h"
#include "layout/chain_knots.h"
#include "layout/custom.h"
#include "map/certificate.h"
#include "space/boundary.h"
#include "space/reference.h"
#include "spline/patch.h"
#include "support/input_errors.h"
#include "support/shapes.h"

namespace harmap
{
  namespace
  {
    constexpr ReferenceDomain automatic = ReferenceDomain::automatic;

    Space
    space_on(const Outline &outline,
             const Layout &layout,
             const unsigned int degree)
    {
      return {Topology(layout),
              chain_knots(outline, layout, Topology(layout), degree, 4)};
    }

    /** The largest distance between the boundary control points' curves and the
     * outline, at equal parameters. */
    double
    boundary_error(const Outline &outline,
                   const Layout &layout,
                   const Space &space)
    {
      const std::vector<Patch> patches =
        space.patches(boundary_constraints(outline, layout, space).values);
      double error = 0;
      for (unsigned int k = 0; k < 4 * patches.size(); ++k)
        for (unsigned int i = 0;
             i <= 37 && space.topology().side(k / 4, k % 4).at_boundary();
             ++i)
          error = std::max(
            error,
            norm(evaluate(patches[k / 4], point_on_side(k % 4, i / 37.)).value -
                 evaluate(outline,
                          side_path(layout, space.topology(), k / 4, k % 4),
                          i / 37.)
                   .value));
      return error;
    }

    TEST(Templates, HaveValidReferenceMapsAndExactBoundaries)
    {
      for (const auto &curves :
           {shapes::l_shape(),
            shapes::wavy_square(1),
            shapes::polygon({{0, 0}, {5, 0}, {5, 1}, {2, 3}, {0, 1}})})
        {
          const Outline outline(curves);
          for (const Layout &layout :
               {single_layout(outline, automatic).value(),
                leaf_layout(outline, automatic).value(),
                ring_layout(outline, automatic).value(),
                ring_layout(outline, ReferenceDomain::disc).value()})
            for (const unsigned int degree : {3, 5})
              {
                const Space space = space_on(outline, layout, degree);
                EXPECT_EQ(
                  certify(*reference_map(outline, layout, space)).verdict,
                  Certificate::Verdict::valid)
                  << name_of(layout.type);
                EXPECT_LT(boundary_error(outline, layout, space), 1e-13)
                  << name_of(layout.type);
              }
        }
    }

    TEST(Templates, AnOutlineWithoutCornersGetsFivePatchesOnTheDisc)
    {
      const Outline outline(shapes::circle());
      const Layout layout = ring_layout(outline, automatic).value();
      EXPECT_EQ(layout.domain, Layout::Domain::disc);
      EXPECT_EQ(layout.quadrilaterals.size(), 5U);
      expect_input_error([&] { single_layout(outline, automatic).value(); },
                         {"single", "convex corners", "ring"});
      expect_input_error([&] { leaf_layout(outline, automatic).value(); },
                         {"leaf", "convex corners", "ring"});
    }

    TEST(Templates, SingleRefusesAReflexCorner)
    {
      const Outline dart(shapes::polygon({{0, 0}, {2, 1}, {0, 2}, {1, 1}}));
      expect_input_error(
        [&] { single_layout(dart, automatic).value(); },
        {"single", "curve 3", "270 degrees", "reflex", "ring"});
    }

    TEST(ChainKnots, FitARationalBoundaryWithinTheTolerance)
    {
      for (const double tolerance : {1e-4, 1e-8})
        {
          const Outline outline(shapes::circle(), tolerance);
          const Layout layout = ring_layout(outline, automatic).value();
          const Space space = space_on(outline, layout, 2);
          const Patch patch = space.patches(
            boundary_constraints(outline, layout, space).values)[0];
          double error = 0;
          for (unsigned int i = 0; i <= 2000; ++i)
            error = std::max(
              error, std::abs(norm(evaluate(patch, {i / 2000., 0}).value) - 1));
          EXPECT_LT(error, tolerance * outline.size());
          EXPECT_NEAR(boundary_distance(
                        outline, layout, space.topology(), space.chains()) /
                        error,
                      1,
                      0.05);
        }
    }

    LayoutParameters
    two_squares()
    {
      LayoutParameters parameters;
      parameters.vertices = {{0, 0}, {1, 0}, {2, 0}, {2, 1}, {1, 1}, {0, 1}};
      parameters.quadrilaterals = {{0, 1, 4, 5}, {1, 4, 3, 2}};
      return parameters;
    }

    TEST(CustomLayout, SpreadsCurvesOverTheEdgesBetweenCorners)
    {
      const Outline outline(shapes::wavy_square(2));
      const Layout layout = custom_layout(outline, two_squares());
      ASSERT_EQ(layout.boundary.size(), 6U);
      EXPECT_DOUBLE_EQ(layout.boundary[0].path.pieces.at(0).end, 0.5);
      EXPECT_LT(boundary_error(outline, layout, space_on(outline, layout, 3)),
                1e-13);
    }

    TEST(CustomLayout, NamesWhatIsWrong)
    {
      const Outline outline(shapes::l_shape());
      const auto expect =
        [&](const std::function<void(LayoutParameters &)> &spoil,
            const std::vector<std::string> &words) {
          LayoutParameters parameters = two_squares();
          spoil(parameters);
          expect_input_error([&] { custom_layout(outline, parameters); },
                             words);
        };
      expect([](auto &p) { p.quadrilaterals.clear(); },
             {"Layout/Quadrilaterals", "has none"});
      expect([](auto &p) { p.quadrilaterals[0][2] = 6; },
             {"0 1 6 5", "does not exist"});
      expect(
        [](auto &p) {
          p.quadrilaterals[0] = {0, 4, 1, 5};
        },
        {"not convex"});
      expect([](auto &p) { p.quadrilaterals[1] = {1, 4, 5, 0}; }, {"overlap"});
      expect(
        [](auto &p) {
          p.curve_starts = {0, 1};
        },
        {"Layout/Curve starts", "2 vertices for 6 curves"});
      expect(
        [](auto &p) {
          p.curve_starts = {0, 2, 1, 3, 4, 5};
        },
        {"vertex 1 is out of order"});
      expect([](auto &) {}, {"custom", "270 degrees"});
    }
  } // namespace
} // namespace harmap
