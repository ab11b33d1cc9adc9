#include "map/certificate.h"
#include "map/quality.h"
#include "support/input_errors.h"
#include "support/shapes.h"

#include <harmap/parameterise.h>

#include <algorithm>

namespace harmap
{
  namespace
  {
    using Scheme = SolverParameters::Scheme;
    using Type = LayoutParameters::Type;

    Parameters
    on(const Type layout, const std::vector<Scheme> &schemes = {})
    {
      Parameters parameters;
      parameters.layout.type = layout;
      parameters.solver.schemes = schemes;
      return parameters;
    }

    /** Solves, and checks the certificate and the area once more. */
    Quality
    solved(const std::vector<BoundaryCurve> &curves,
           const Parameters &parameters)
    {
      const Outline outline(curves);
      const Map map = parameterise(outline, parameters, {MPI_COMM_WORLD});
      EXPECT_EQ(certify(map.patches()).verdict, Certificate::Verdict::valid);
      const Quality quality = measure_quality(map.patches());
      EXPECT_NEAR(quality.area / outline.area(), 1, 1e-5);
      return quality;
    }

    std::vector<BoundaryCurve>
    moved(std::vector<BoundaryCurve> curves,
          const double scale,
          const double shift)
    {
      for (BoundaryCurve &curve : curves)
        for (Point &point : curve.curve.points)
          point = scale * point + Point(shift, -shift);
      return curves;
    }

    std::vector<BoundaryCurve>
    shuffled(std::vector<BoundaryCurve> curves, const unsigned int seed)
    {
      std::mt19937 random(seed);
      std::shuffle(curves.begin(), curves.end(), random);
      for (BoundaryCurve &curve : curves)
        if (random() % 2 == 0)
          curve.curve = reversed(curve.curve);
      return curves;
    }

    /** A square with a deep, narrow-necked bay in one side. */
    std::vector<BoundaryCurve>
    square_with_a_bay()
    {
      std::vector<BoundaryCurve> curves =
        shapes::polygon({{0, 0}, {1, 0}, {1, 1}, {0, 1}});
      curves[0].curve = {uniform_knots(2, 8),
                         {{0, 0},
                          {0.2, 0},
                          {0.48, 0},
                          {0.48, 0.3},
                          {0.1, 0.8},
                          {0.9, 0.8},
                          {0.52, 0.3},
                          {0.52, 0},
                          {0.8, 0},
                          {1, 0}}};
      return curves;
    }

    TEST(Pipeline, EnergyIgnoresScalePositionAndOrderOfRandomOutlines)
    {
      for (unsigned int seed = 0; seed < 8; ++seed)
        for (const Parameters &parameters :
             {on(Type::single), on(Type::single, {Scheme::dg, Scheme::weak})})
          {
            const std::vector<BoundaryCurve> curves = shapes::wavy_square(seed);
            const double energy = solved(curves, parameters).winslow_per_patch;
            for (const auto &other : {moved(curves, 1e-7, 0),
                                      moved(curves, 1e5, 0),
                                      moved(curves, 1, 5e6),
                                      shuffled(curves, seed)})
              EXPECT_NEAR(
                solved(other, parameters).winslow_per_patch, energy, 1e-5)
                << "seed " << seed;
          }
    }

    TEST(Pipeline, EveryTemplateCoversAReflexCorner)
    {
      for (const Type layout : {Type::single, Type::leaf, Type::ring})
        {
          EXPECT_GT(solved(shapes::l_shape(), on(layout)).min_scaled_jacobian,
                    0.3);
          EXPECT_GT(
            solved(shapes::l_shape(),
                   on(layout, {Scheme::dg, Scheme::weak, Scheme::winslow}))
              .min_scaled_jacobian,
            0);
        }
    }

    TEST(Pipeline, TheBarrierRescuesAFoldedMap)
    {
      Parameteriser solver(on(Type::single, {Scheme::weak}));
      const Map map = solver.solve(Outline(square_with_a_bay()));
      EXPECT_EQ(certify(map.patches()).verdict, Certificate::Verdict::valid);
      const auto &stages = solver.report().stages;
      EXPECT_TRUE(std::any_of(
        stages.begin(), stages.end(), [](const Report::Stage &stage) {
          return stage.name == "barrier" && stage.succeeded;
        }));
    }

    TEST(Pipeline, SaysWhatStoodInForAScheme)
    {
      Parameteriser solver(on(Type::single, {Scheme::dg, Scheme::weak}));
      solver.solve(Outline(square_with_a_bay()));
      EXPECT_EQ(solver.report().made_by, "winslow");
      ASSERT_EQ(solver.report().notes.size(), 1U);
      expect_words(solver.report().notes[0],
                   {"'weak' gave no valid map", "'winslow' in its place"});

      solver.solve(Outline(shapes::polygon({{0, 0}, {2, 0}, {2, 1}, {0, 1}})));
      EXPECT_EQ(solver.report().made_by, "weak");
      EXPECT_TRUE(solver.report().notes.empty());
    }

    TEST(Pipeline, TheEstimateRaisesTheWorstCell)
    {
      const double harmonic =
        solved(square_with_a_bay(),
               on(Type::single, {Scheme::dg, Scheme::weak}))
          .min_scaled_jacobian;
      EXPECT_GT(
        solved(square_with_a_bay(), on(Type::single)).min_scaled_jacobian,
        1.5 * harmonic);
    }

    TEST(Pipeline, ASketchLeadsToTheSameMapOnTheExactBoundary)
    {
      std::vector<BoundaryCurve> curves = square_with_a_bay();
      curves[2].curve = interpolate(uniform_knots(2, 101), [](const double t) {
        return Point(1 - t, 1 + 2e-4 * std::sin(40 * pi * t));
      });
      Parameters parameters = on(Type::single);
      Parameteriser solver(parameters);
      const Outline outline(curves);
      const Quality quality = measure_quality(solver.solve(outline).patches());
      const Report &report = solver.report();
      EXPECT_LT(report.stages.front().control_points,
                report.stages.back().control_points / 3);
      EXPECT_LT(report.boundary_distance, 1e-12);
      EXPECT_NEAR(quality.area, outline.area(), 1e-12);
      parameters.solver.plain_path = true;
      EXPECT_NEAR(quality.min_scaled_jacobian,
                  solved(curves, parameters).min_scaled_jacobian,
                  0.05);
    }

    TEST(Pipeline, NestedIterationGivesThePlainPathsMap)
    {
      Parameters parameters = on(Type::ring, {Scheme::dg, Scheme::weak});
      parameters.space.refinements = 1;
      const Outline outline(shapes::wavy_square(5, 0.1));
      const Map tuned = parameterise(outline, parameters, {MPI_COMM_WORLD});
      parameters.solver.plain_path = true;
      const Map plain = parameterise(outline, parameters, {MPI_COMM_WORLD});
      for (std::size_t patch = 0; patch < plain.patches().size(); ++patch)
        for (std::size_t i = 0; i < plain.patches()[patch].points.size(); ++i)
          ASSERT_LT(norm(plain.patches()[patch].points[i] -
                         tuned.patches().at(patch).points.at(i)),
                    1e-8);
    }

    TEST(Pipeline, GivesAThinBeamGoodAnglesAlsoBetweenTheQuadraturePoints)
    {
      const auto beam = shapes::polygon({{0, 0},
                                         {10, 0},
                                         {10, 1},
                                         {5.3, 1},
                                         {5.3, 19},
                                         {10, 19},
                                         {10, 20},
                                         {0, 20},
                                         {0, 19},
                                         {4.7, 19},
                                         {4.7, 1},
                                         {0, 1}});
      Parameters parameters;
      parameters.space.refinements = 2;
      EXPECT_GT(solved(beam, parameters).min_scaled_jacobian, 0.65);
      parameters.layout.type = Type::single;
      EXPECT_GT(solved(beam, parameters).min_scaled_jacobian, 0.3);
    }

    TEST(Pipeline, RefinementKeepsTheShapeOfTheDefaultMap)
    {
      Parameters parameters;
      const Outline outline(shapes::wavy_square(5, 0.1));
      const Map coarse = parameterise(outline, parameters, {MPI_COMM_WORLD});
      parameters.space.refinements = 2;
      const Map fine = parameterise(outline, parameters, {MPI_COMM_WORLD});
      EXPECT_GT(fine.patches()[0].points.size(),
                4 * coarse.patches()[0].points.size());
      for (const Point at :
           {Point(0.13, 0.71), Point(0.5, 0.5), Point(0.97, 0.04)})
        EXPECT_LT(norm(fine.point({0, at}) - coarse.point({0, at})), 1e-13);
    }

    TEST(Pipeline, ReportsTheDistanceOfAFittedBoundary)
    {
      Parameteriser solver(on(Type::ring));
      solver.solve(Outline(moved(shapes::circle(), 100, 0)));
      EXPECT_GT(solver.report().boundary_distance, 1e-5);
      EXPECT_LT(solver.report().boundary_distance, 2e-4);
    }

    TEST(Pipeline, FailureSaysWhereAndBringsTheAttempt)
    {
      Parameters parameters = on(Type::single, {Scheme::dg});
      parameters.solver.max_iterations = 1;
      try
        {
          parameterise(Outline(square_with_a_bay()), parameters);
          FAIL() << "one Newton step cannot have converged";
        }
      catch (const NoCertificate &failure)
        {
          expect_words(failure.what(),
                       {"single", "folds", "near (", "Solver/Schemes = auto"});
          EXPECT_EQ(certify(failure.attempt()->patches()).verdict,
                    Certificate::Verdict::folded);
        }
    }

    TEST(Pipeline, RefusesWhatCannotBeDone)
    {
      const Outline outline(shapes::l_shape());
      Parameters parameters;
      parameters.space.refinements = 30;
      expect_input_error([&] { parameterise(outline, parameters); },
                         {"Space/Refinements = 30", "limit"});
      parameters.space = {1, 4, 0};
      expect_input_error([&] { parameterise(outline, parameters); },
                         {"Space/Degree", "2 to 6"});
      expect_input_error(
        [&] { parameterise(outline, on(Type::ring, {Scheme::rotation_free})); },
        {"rotation free", "fixed point", "anderson"});
    }
  } // namespace
} // namespace harmap
