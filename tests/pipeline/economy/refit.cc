#include "pipeline/economy/figures.h"
#include "spline/patch.h"
#include "support/input_errors.h"
#include "support/shapes.h"

#include <harmap/map/quality.h>
#include <harmap/parameterise.h>

namespace harmap
{
  namespace
  {
    using Curves = SpaceParameters::Curves;

    /** The unit square under an arch, on curves with many knots and a speed
     * that varies by a share. */
    Outline
    arch(const double unevenness)
    {
      std::vector<BoundaryCurve> curves =
        shapes::polygon({{0, 0}, {1, 0}, {1, 1}, {0, 1}});
      const auto pace = [=](const double t) {
        return t + unevenness * std::sin(4 * pi * t) / (4 * pi);
      };
      curves[0].curve = interpolate(uniform_knots(3, 37), [&](const double t) {
        return Point(pace(t), 0);
      });
      curves[2].curve = interpolate(uniform_knots(3, 200), [&](const double t) {
        const double x = 1 - pace(t);
        return Point(x, 1 + x * (1 - x));
      });
      return Outline(curves);
    }

    Parameters
    with(const Curves curves)
    {
      Parameters parameters;
      parameters.space.cell_size = 0.06;
      parameters.space.curves = curves;
      return parameters;
    }

    std::size_t
    size_of(const Map &map)
    {
      std::size_t n = 0;
      for (const Patch &patch : map.patches())
        n += patch.points.size();
      return n;
    }

    TEST(Refit, TheCurvesOwnSpeedsAndKnotsCostNothing)
    {
      const Map even = parameterise(arch(0), with(Curves::automatic)),
                uneven = parameterise(arch(0.7), with(Curves::automatic));
      EXPECT_LT(size_of(uneven), 600U);
      EXPECT_NEAR(1. * size_of(uneven) / size_of(even), 1, 0.15);
      EXPECT_LT(CellFigures(uneven).estimate, 1.3 * CellFigures(even).estimate);
    }

    TEST(Refit, StaysOnTheOutlineWithItsIds)
    {
      Parameteriser solver(with(Curves::refit));
      const Map map = solver.solve(arch(0.7));
      const double tolerance = 1.25e-6;
      EXPECT_LT(solver.report().boundary_distance, tolerance);
      for (const Map::BoundarySegment &segment : map.boundary())
        for (unsigned int i = 0; i <= 500; ++i)
          {
            const Point p = map.point(
              {segment.patch,
               point_on_side(segment.side,
                             segment.begin +
                               (segment.end - segment.begin) * i / 500)});
            const std::array misses{p.y,
                                    p.x - 1,
                                    (p.y - 1 - p.x * (1 - p.x)) /
                                      std::hypot(1, 1 - 2 * p.x),
                                    p.x};
            ASSERT_LT(std::abs(misses.at(segment.boundary_id)), tolerance)
              << "at " << p.x << ' ' << p.y;
          }
    }

    TEST(Refit, ExplicitChoicesAndAParameteriserKeepTheCurves)
    {
      const Outline outline = arch(0.3);
      std::vector<Parameters> choices{
        with(Curves::exact), with(Curves::automatic), with(Curves::automatic)};
      choices[1].layout.type = LayoutParameters::Type::single;
      choices[2].space.knot_spans = 4;
      std::vector<Map> maps{
        Parameteriser(with(Curves::automatic)).solve(outline)};
      maps.reserve(4);
      for (const Parameters &parameters : choices)
        maps.push_back(parameterise(outline, parameters));
      for (const Map &map : maps)
        {
          EXPECT_NEAR(measure_quality(map).area, outline.area(), 1e-12);
          EXPECT_GT(size_of(map), 2000U);
        }
    }

    TEST(Refit, HasNoDerivativesAndSaysWhatHas)
    {
      Parameteriser solver(with(Curves::refit));
      solver.solve(arch(0.7));
      expect_input_error([&] { solver.solve_moved(arch(0.6)); },
                         {"Space/Curves", "exact"});
    }
  } // namespace
} // namespace harmap
