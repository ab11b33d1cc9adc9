#include "map/cell_shapes.h"
#include "pipeline/economy/figures.h"
#include "spline/patch.h"
#include "support/input_errors.h"
#include "support/random_outlines.h"
#include "support/shapes.h"

#include <harmap/map/certificate.h>
#include <harmap/map/quality.h>
#include <harmap/parameterise.h>

namespace harmap
{
  namespace
  {
    const Outline square(shapes::polygon({{0, 0}, {10, 0}, {10, 10}, {0, 10}}));

    Parameters
    sized(const double size, const std::string &function = "")
    {
      Parameters parameters;
      parameters.space.degree = 3;
      parameters.space.cell_size = size;
      parameters.space.cell_size_function = function;
      return parameters;
    }

    TEST(CellSize, ASquareGetsSquaresOfThatSize)
    {
      // The finest is past the size on which the points are moved.
      for (const double size : {2.5, 0.5, 0.125})
        {
          const CellFigures figures(parameterise(square, sized(size)));
          EXPECT_NEAR(figures.least_edge / size, 1, 0.03);
          EXPECT_NEAR(figures.greatest_edge / size, 1, 0.03);
        }
    }

    TEST(CellSize, NoEdgeIsHalfAsLongAgainOnAnyRoute)
    {
      const Outline outline(shapes::wavy_square(3));
      std::vector<Parameters> routes(4, sized(0.05));
      routes[1].solver.schemes = {SolverParameters::Scheme::dg,
                                  SolverParameters::Scheme::weak};
      routes[2].control.cell_size_exponent = 1;
      routes[3].space.curves = SpaceParameters::Curves::exact;
      for (const Parameters &parameters : routes)
        {
          const CellFigures figures(parameterise(outline, parameters));
          EXPECT_LE(figures.greatest_edge, 1.5 * 0.05);
          EXPECT_GT(figures.median_edge, 0.5 * 0.05);
        }
    }

    TEST(CellSize, AListOfSchemesIsSolvedOnTheNewKnots)
    {
      Parameters parameters = sized(0.05);
      parameters.solver.schemes = {SolverParameters::Scheme::weak};
      Parameteriser solver(parameters);
      solver.solve(Outline(shapes::wavy_square(3)));
      unsigned int solved = 0;
      for (const Report::Stage &stage : solver.report().stages)
        {
          EXPECT_NE(stage.name, "estimate");
          solved = stage.name == "weak" ? stage.control_points : solved;
        }
      EXPECT_GT(solved, 400U);
    }

    TEST(CellSize, FollowsAFunctionInTheUsersCoordinates)
    {
      const Map map = parameterise(square, sized(0, "0.1 + 0.1 * x"));
      double longest = 0;
      for (const Patch &patch : map.patches())
        for (const CellShape &cell : cell_shapes(patch))
          for (const auto &edges : cell.edges)
            {
              EXPECT_LE(std::max(edges[0], edges[1]),
                        1.5 * (0.1 + 0.1 * cell.points[4].x));
              longest = std::max(longest, edges[0]);
            }
      EXPECT_GT(longest, 0.6);
    }

    TEST(CellSize, BadSizesAreRefusedWithTheirRemedy)
    {
      const auto refuses = [](const Parameters &parameters,
                              const std::vector<std::string> &words) {
        expect_input_error([&] { parameterise(square, parameters); }, words);
      };
      refuses(sized(-1), {"Space/Cell size", "from 0 up"});
      refuses(sized(1e-7), {"Space/Cell size", "limit", "larger"});
      refuses(sized(0, "x +"), {"Space/Cell size function"});
      refuses(sized(0, "x - 5"), {"Space/Cell size function", "(", "positive"});
    }

    TEST(DefaultMap, IsCoarseWhereItCanBeAndRefinesCheaply)
    {
      EXPECT_EQ(parameterise(square).patches()[0].points.size(), 36U);

      Parameters plain;
      plain.solver.plain_path = true;
      plain.space.refinements = 1;
      EXPECT_EQ(parameterise(square, plain).patches()[0].points.size(), 100U);

      const Outline plate = testing::perforated_plate(2, 1);
      Parameters parameters = sized(0);
      parameters.space.refinements = 1;
      const Map map = parameterise(plate, parameters);
      double n = 0;
      for (const Patch &patch : map.patches())
        n += patch.points.size();
      // A square has the estimate 1e-3 with 570 control points.
      EXPECT_LT(n * std::pow(CellFigures(map).estimate / 1e-3, 2. / 3),
                5 * 570);
      EXPECT_GT(measure_quality(map).min_scaled_jacobian, 0.55);
    }

    TEST(DefaultMap, KeepsTheKnotSpansThatAreAskedFor)
    {
      Parameters parameters;
      parameters.space.knot_spans = 40;
      const Map map = parameterise(Outline(shapes::l_shape()), parameters);
      for (const Patch &patch : map.patches())
        for (const KnotVector &basis : patch.bases)
          for (const unsigned int k : spans(basis))
            EXPECT_LE(basis.knots[k + 1] - basis.knots[k], 1.0001 / 40);
    }

    /** The longest edge of the cells at a point. */
    double
    edge_at(const Map &map, const Point point)
    {
      double longest = 0;
      for (const Patch &patch : map.patches())
        for (const CellShape &cell : cell_shapes(patch))
          for (const unsigned int corner : {0, 2, 6, 8})
            if (norm(cell.points[corner] - point) < 1e-9)
              longest = std::max({longest, cell.edges[0][0], cell.edges[1][0]});
      return longest;
    }

    TEST(Grading, ShrinksTheCellsAtReentrantCornersAndChosenPoints)
    {
      const Outline outline(shapes::l_shape());
      const Point corner(1, 1), inside(0.37, 1.61), on_boundary(1.43, 0);
      Parameters parameters;
      const double plain = edge_at(parameterise(outline, parameters), corner);
      parameters.space.graded_layers = 10;
      parameters.space.graded_points = {inside, on_boundary};
      const Map map = parameterise(outline, parameters);
      EXPECT_EQ(certify(map).verdict, Certificate::Verdict::valid);
      EXPECT_NEAR(edge_at(map, corner) * 1024 / plain, 1, 0.05);
      for (const Point point : {inside, on_boundary})
        {
          EXPECT_GT(edge_at(map, point), 0);
          EXPECT_LT(edge_at(map, point), plain / 1000);
        }
      EXPECT_GT(edge_at(map, {0, 0}), plain / 4);

      parameters.space.graded_corners = false;
      EXPECT_GT(edge_at(parameterise(outline, parameters), corner), plain / 2);
      parameters.space.graded_points = {{1.5, 1.5}};
      expect_input_error([&] { parameterise(outline, parameters); },
                         {"Space/Graded points", "(1.5, 1.5)", "outside"});
      parameters.space.graded_layers = 50;
      expect_input_error([&] { parameterise(outline, parameters); },
                         {"Space/Graded layers", "at most 29"});
    }

    TEST(Derivatives, AreThoseOfTheMapOnItsFinalKnots)
    {
      Parameters parameters = sized(0.04);
      parameters.space.graded_layers = 3;
      Parameteriser solver(parameters);
      const auto with_corner = [](const double x) {
        return Outline(
          shapes::polygon({{0, 0}, {2, 0}, {2, 1}, {x, 1}, {1, 2}, {0, 2}}));
      };
      solver.solve(with_corner(1.1));
      ControlVectors motion(6, std::vector<Point>(2));
      motion[2][1] = motion[3][0] = {1, 0};
      const ControlVectors tangent = solver.tangent(motion);
      const double h = 1e-5;
      const Map ahead = solver.solve_moved(with_corner(1.1 + h)),
                behind = solver.solve_moved(with_corner(1.1 - h));
      for (std::size_t k = 0; k < tangent.size(); ++k)
        {
          ASSERT_EQ(tangent[k].size(), ahead.patches()[k].points.size());
          for (std::size_t i = 0; i < tangent[k].size(); ++i)
            ASSERT_LT(norm((ahead.patches()[k].points[i] -
                            behind.patches()[k].points[i]) /
                             (2 * h) -
                           tangent[k][i]),
                      1e-5);
        }
    }
  } // namespace
} // namespace harmap
