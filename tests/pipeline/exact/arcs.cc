#include "geometry/shapes.h"
#include "io/export/export.h"
#include "map/weighted_patches.h"
#include "parameters/parameter_file.h"
#include "pipeline/economy/figures.h"
#include "support/input_errors.h"
#include "support/scratch_folder.h"
#include "support/shapes.h"

#include <harmap/io/files.h>
#include <harmap/map/certificate.h>
#include <harmap/map/quality.h>
#include <harmap/parameterise.h>

namespace harmap
{
  namespace
  {
    using Curves = std::vector<BoundaryCurve>;
    using Segments = std::vector<Map::BoundarySegment>;

    Parameters
    exact(const std::vector<std::string> &settings = {})
    {
      Parameters parameters;
      set_parameter(parameters, "Space/Rational=true");
      for (const std::string &setting : settings)
        set_parameter(parameters, setting);
      return parameters;
    }

    /** Between two angles in degrees. */
    Curve
    arc(const Point centre,
        const double radius,
        const double from,
        const double to)
    {
      return (translation(centre) * scaling(radius, radius))(
        unit_arc(from * pi / 180, (to - from) * pi / 180));
    }

    /** The largest |level(x)| on the segments with a boundary id. */
    double
    miss(const Map &map,
         const Segments &segments,
         const unsigned int id,
         const std::function<double(Point)> &level)
    {
      double worst = -HUGE_VAL;
      for (const Map::BoundarySegment &segment : segments)
        for (unsigned int i = 0; i <= 50 && segment.boundary_id == id; ++i)
          worst = std::max(
            worst,
            std::abs(level(map.point(
              {segment.patch,
               point_on_side(segment.side,
                             segment.begin +
                               (segment.end - segment.begin) * i / 50)}))));
      return std::abs(worst);
    }

    std::function<double(Point)>
    circle(const Point centre, const double radius)
    {
      return [=](const Point x) { return norm(x - centre) - radius; };
    }

    std::size_t
    n_points(const Map &map)
    {
      std::size_t n = 0;
      for (const Patch &patch : map.patches())
        n += patch.points.size();
      return n;
    }

    /** Solves as the command does, and checks what holds for every outline. */
    Map
    solve(const Outline &outline,
          Parameters parameters,
          const SpaceParameters::Curves curves = SpaceParameters::Curves::refit)
    {
      parameters.space.curves = curves;
      Parameteriser solver(parameters, {MPI_COMM_WORLD});
      Map map = solver.solve(outline);
      EXPECT_EQ(certify(map).verdict, Certificate::Verdict::valid);
      EXPECT_EQ(map.features().weights.size(), map.patches().size());
      EXPECT_LT(solver.report().boundary_distance, 1e-13 * outline.size());
      EXPECT_NEAR(measure_quality(map).area / outline.area(), 1, 1e-11);
      return map;
    }

    /** 10 by 6, with two fillets of id 1 and 2, and a hole of id 3. */
    Curves
    plate()
    {
      return {{line({0, 0}, {10, 0})},
              {line({10, 0}, {10, 5})},
              {arc({9, 5}, 1, 0, 90), 1},
              {line({9, 6}, {0.2, 6})},
              {arc({0.2, 5.8}, 0.2, 90, 180), 2},
              {line({0, 5.8}, {0, 0})},
              {arc({4, 3}, 1.3, 17, 377), 3}};
    }

    void
    expect_on_plate(const Map &map)
    {
      EXPECT_LT(miss(map, map.boundary(), 1, circle({9, 5}, 1)), 1e-13);
      EXPECT_LT(miss(map, map.boundary(), 2, circle({0.2, 5.8}, 0.2)), 1e-13);
      EXPECT_LT(miss(map, map.boundary(), 3, circle({4, 3}, 1.3)), 1e-13);
    }

    TEST(Exact, DiscLiesOnItsCircleWithFewPoints)
    {
      const Outline disc(shapes::circle());
      EXPECT_LE(n_points(solve(disc, exact())), 250U);
      for (const std::vector<std::string> &settings :
           std::vector<std::vector<std::string>>{
             {},
             {"Space/Degree=6", "Space/Refinements=1"},
             {"Layout/Type=fitted", "Space/Degree=3"},
             {"Solver/Schemes=dg, weak", "Space/Refinements=1"},
             {"Control/Cell size exponent=1"}})
        {
          SCOPED_TRACE(settings.empty() ? "" : settings[0]);
          const Map map = solve(disc, exact(settings));
          EXPECT_LT(miss(map, map.boundary(), 0, circle({}, 1)), 1e-14);
        }
    }

    TEST(Exact, PlateKeepsItsFilletsAndItsHole)
    {
      const Outline outline(plate());
      const Map map = solve(outline, exact());
      expect_on_plate(map);
      expect_on_plate(solve(outline, exact(), SpaceParameters::Curves::exact));
      EXPECT_GT(measure_quality(map).min_scaled_jacobian, 0.55);

      const Map fitted = parameterise(outline);
      EXPECT_TRUE(fitted.features().weights.empty());
      EXPECT_LT(n_points(map), n_points(fitted));
    }

    TEST(Exact, MeetsTheCellSize)
    {
      const Map map = solve(Outline(plate()), exact({"Space/Cell size=0.3"}));
      expect_on_plate(map);
      EXPECT_LT(CellFigures(map).greatest_edge, 1.5 * 0.3);
      EXPECT_GT(CellFigures(map).median_edge, 0.5 * 0.3);
    }

    TEST(Exact, KeepsThinLayersOnACircle)
    {
      const Map map = solve(Outline(plate()),
                            exact({"Control/First layer thickness=1e-4",
                                   "Control/Wall boundary ids=3"}));
      expect_on_plate(map);
      for (const Map::BoundarySegment &segment : map.boundary())
        if (segment.boundary_id == 3)
          for (const double t : {0.03, 0.3, 0.61})
            {
              const unsigned int d = segment.side / 2;
              const std::vector<double> lines =
                breaks(map.patches()[segment.patch].bases[d]);
              Point at = point_on_side(segment.side, t);
              at[d] = segment.side % 2 == 0 ? lines[1] : lines.rbegin()[1];
              EXPECT_NEAR(circle({4, 3}, 1.3)(map.point({segment.patch, at})),
                          1e-4,
                          1e-5);
            }
    }

    TEST(Exact, InnerWeightsAreLinearAcrossAPatch)
    {
      const Map map = solve(Outline(shapes::circle()),
                            exact({"Space/Degree=3", "Space/Refinements=1"}));
      for (const Map::BoundarySegment &segment : map.boundary())
        {
          const Patch w = denominator(weighted_patch(map, segment.patch));
          const Point rim = point_on_side(segment.side, 0.4),
                      core = point_on_side(segment.side ^ 1, 0.4);
          const double outer = evaluate(w, rim).value.x;
          EXPECT_LT(outer, 0.95);
          EXPECT_NEAR(evaluate(w, 0.3 * rim + 0.7 * core).value.x,
                      0.3 * outer + 0.7,
                      1e-14);
        }
    }

    TEST(Exact, AnEllipseNeedsNoKnotsAtItsOwnJoints)
    {
      // Seven uneven arcs, some reversed, with weights that are far from even.
      const Affine stretch = rotation(0.4) * scaling(1.5, 1);
      const std::vector<double> angles{0, 20, 100, 101, 170, 250, 300, 360};
      Curves curves;
      for (std::size_t k = 0; k + 1 < angles.size(); ++k)
        {
          Curve curve = stretch(arc({}, 1, angles[k], angles[k + 1]));
          for (std::size_t i = 0; i < 3; ++i)
            curve.weights[i] *= (k + 1) * std::pow(3., i);
          curves.push_back({k % 2 == 0 ? curve : reversed(curve)});
        }
      const Outline outline(curves);
      const Map merged = solve(outline, exact()),
                kept = solve(outline, exact(), SpaceParameters::Curves::exact);
      for (const Map &map : {merged, kept})
        EXPECT_LT(
          miss(map,
               map.boundary(),
               0,
               [&](const Point x) { return norm(stretch.inverse()(x)) - 1; }),
          1e-13);
      const auto n_kinks = [](const Map &map) {
        unsigned int n = 0;
        for (const Patch &patch : map.patches())
          for (const KnotVector &basis : patch.bases)
            for (const double t : breaks(basis))
              n += multiplicity(basis, t) == basis.degree;
        return n;
      };
      EXPECT_LT(n_kinks(merged), n_kinks(kept));
    }

    /** A cubic NURBS curve over the line from (0, 0) to (6, 0). */
    Curves
    dome()
    {
      return {{line({0, 0}, {6, 0})},
              {{{3, {0, 0, 0, 0, 0.3, 0.5, 0.5, 1, 1, 1, 1}},
                {{6, 0}, {6.5, 2}, {5, 4}, {3, 3}, {1, 4.5}, {-1, 2}, {0, 0}},
                {2, 0.7, 3, 1, 0.5, 1.5, 5}},
               1}};
    }

    TEST(Exact, HoldsAnyNurbsCurveUpToTheDegree)
    {
      const Curve curve = dome()[1].curve;
      for (const char *degree : {"Space/Degree=0", "Space/Degree=4"})
        {
          const Map map = solve(Outline(dome()), exact({degree}));
          EXPECT_LT(miss(map,
                         map.boundary(),
                         1,
                         [&](const Point x) {
                           const CurvePoint foot =
                             evaluate(curve, foot_point(curve, x));
                           return cross(x - foot.value, foot.tangent) /
                                  norm(foot.tangent);
                         }),
                    1e-13);
        }
    }

    TEST(Exact, FitsCurvesOfAHigherDegreeAndSaysSo)
    {
      Curves curves = dome();
      curves.push_back({arc({3, 1.5}, 0.6, 0, 360), 2});
      const Outline outline(curves, 1e-4);
      Parameteriser solver(exact({"Space/Degree=2"}));
      const Map map = solver.solve(outline);
      EXPECT_LT(miss(map, map.boundary(), 2, circle({3, 1.5}, 0.6)), 1e-14);
      EXPECT_LT(solver.report().boundary_distance, 1e-4 * outline.size());
      expect_words(solver.report().notes.at(0), {"degree above 2"});
    }

    TEST(Exact, ChangesNothingWithoutRationalCurves)
    {
      const Outline outline(shapes::wavy_square(1));
      EXPECT_TRUE(parameterise(outline, exact()) == parameterise(outline));
    }

    TEST(Exact, PassesAGapThatIsNarrowerThanAStandInsError)
    {
      const Map map = solve(
        Outline({{arc({}, 1, 0, 360), 0}, {arc({0.499, 0}, 0.5, 30, 390), 1}}),
        exact());
      EXPECT_LT(miss(map, map.boundary(), 1, circle({0.499, 0}, 0.5)), 1e-14);
    }

    TEST(Exact, AKnotOfTheOppositeSideMayLeaveASliverOnAnArc)
    {
      const Curve chord{{2, {0, 0, 0, 1e-4, 1, 1, 1}},
                        {{2.5, -1}, {2.5, -0.9999}, {2.5, 0.0001}, {2.5, 1}}};
      const Curve bow = arc({0.5, 0}, 1 / std::sin(pi / 3), -60, 60);
      const Outline outline({{chord},
                             {bow},
                             {line(bow.points.front(), {2.5, -1})},
                             {line(bow.points.back(), {2.5, 1})}});
      EXPECT_LT(n_points(solve(outline, exact({"Layout/Type=single"}))), 200U);
    }

    TEST(Exact, SolvesAgainWhereTheStandInWidensASharpTip)
    {
      const auto bow = [](const Point middle, const double weight) {
        return BoundaryCurve{
          {uniform_knots(2, 1), {{1, 0}, middle, {0, 1}}, {1, weight, 1}}};
      };
      Parameteriser solver(
        exact({"Space/Knot spans=1", "Solver/Schemes=dg, weak"}));
      const Map map =
        solver.solve(Outline({bow({1, 1}, 0.7071), bow({0.85, 0.9}, 0.62)}));
      EXPECT_EQ(certify(map).verdict, Certificate::Verdict::valid);
      std::vector<bool> outcomes;
      for (const Report::Stage &stage : solver.report().stages)
        if (stage.name == "weights")
          outcomes.push_back(stage.succeeded);
      EXPECT_EQ(outcomes, (std::vector{false, true}));
    }

    TEST(Exact, CadFilesCarryTheWeights)
    {
      const Map map = parameterise(Outline(shapes::circle()), exact());
      ExportParameters parameters;
      parameters.formats = {ExportParameters::Format::step,
                            ExportParameters::Format::iges};
      const ScratchFolder folder;
      for (const ExportedFile &file : exported_files(map, parameters))
        EXPECT_NEAR(
          read_outline(folder.write(file.name, file.content)).area(), pi, 1e-11)
          << file.name;
    }

    TEST(Exact, KeepsACircularInclusion)
    {
      Parameters parameters =
        exact({"Geometry/Materials=matrix: 0.1 0.1; fibre: 2 1.4"});
      parameters.geometry.curves = {line({0, 0}, {4, 0}),
                                    line({4, 0}, {4, 3}),
                                    line({4, 3}, {0, 3}),
                                    line({0, 3}, {0, 0}),
                                    arc({2, 1.4}, 0.9, 10, 370)};
      const Map map = solve(read_outline(parameters.geometry), parameters);
      const Map::Features &features = map.features();
      EXPECT_LT(miss(map,
                     features.inner_lines,
                     features.inner_lines.at(0).boundary_id,
                     circle({2, 1.4}, 0.9)),
                1e-14);
      double fibre = 0;
      for (std::size_t k = 0; k < map.patches().size(); ++k)
        if (features.material_names[features.materials[k]] == "fibre")
          fibre += measure_quality(
                     Map({map.patches()[k]}, {}, {}, {{features.weights[k]}}))
                     .area;
      EXPECT_NEAR(fibre, pi * 0.9 * 0.9, 1e-12);
    }

    TEST(Exact, MatchesTheCurvedSidesOfAPeriodicSector)
    {
      // Between the radii 1 and 2; each side is a quarter circle.
      const Affine turn = rotation(pi / 3);
      const Curve side = arc({1.5, 0.5}, std::sqrt(0.5), 225, 315);
      Parameters parameters = exact({"Geometry/Periodic=rotate 60 about 0 0"});
      parameters.geometry.curves = {
        side, arc({}, 2, 0, 60), turn(side), arc({}, 1, 0, 60)};
      const Map map = solve(read_outline(parameters.geometry), parameters);
      EXPECT_NEAR(measure_quality(map).area, pi / 2, 1e-13);
      EXPECT_LT(
        miss(map, map.boundary(), 0, circle({1.5, 0.5}, std::sqrt(0.5))),
        1e-14);
      EXPECT_LT(miss(map, map.boundary(), 1, circle({}, 2)), 1e-14);
      EXPECT_FALSE(map.features().periodic_pairs.empty());
      for (const Map::PeriodicPair &pair : map.features().periodic_pairs)
        {
          const auto &[patches, sides, is_reversed] = pair.sides;
          const Curve image =
            side_curve(weighted_patch(map, patches[1]), sides[1]);
          EXPECT_TRUE(
            conform(turn(side_curve(weighted_patch(map, patches[0]), sides[0])),
                    is_reversed ? reversed(image) : image,
                    1e-14,
                    1e-14));
        }
    }
  } // namespace
} // namespace harmap
