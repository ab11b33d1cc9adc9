#include "forms/estimate.h"

#include "base/random.h"
#include "layout/chain_knots.h"
#include "layout/templates.h"
#include "pipeline/economy/figures.h"
#include "solver/line_problem.h"
#include "space/boundary.h"
#include "space/reference.h"
#include "space/vectors.h"
#include "spline/patch.h"
#include "support/shapes.h"

#include <gtest/gtest.h>

namespace harmap
{
  namespace
  {
    Map
    lone_patch(const unsigned int degree,
               const unsigned int n_spans,
               const std::function<Point(Point)> &function)
    {
      const KnotVector basis = uniform_knots(degree, n_spans);
      return {
        {interpolate({basis, basis}, function)},
        {},
        {{0, 0, 0, 1, 0}, {0, 1, 0, 1, 0}, {0, 2, 0, 1, 0}, {0, 3, 0, 1, 0}}};
    }

    TEST(Estimate, OnASquareItIsTheErrorOfUniformSplines)
    {
      // |B_2p| / (2p)!, and the mean of cos^(2p + 2), for p = 2, 3, 4.
      const std::array bernoulli{1. / 720, 1. / 30240, 1. / 1209600},
        cosine{5. / 16, 35. / 128, 63. / 256};
      for (const unsigned int p : {2, 3, 4})
        {
          const CellFigures figures(lone_patch(
            p, 20, [](const Point at) { return 7. * at + Point(1e3, 0); }));
          const double exact = std::sqrt(2 * bernoulli[p - 2] * cosine[p - 2]) *
                               std::pow(4 * pi / 20, p);
          EXPECT_NEAR(figures.estimate / exact, 1, 1e-8);
          EXPECT_NEAR(figures.local_estimate(0, {0.31, 1}) / exact, 1, 1e-8);
          for (const double edge :
               {figures.least_edge, figures.median_edge, figures.greatest_edge})
            EXPECT_NEAR(edge, 0.35, 1e-10);
        }
    }

    TEST(Estimate, SeesAnUnevenSpeedThatTheAnglesDoNot)
    {
      const auto with_wiggle = [](const double height) {
        return CellFigures(
                 lone_patch(3,
                            20,
                            [=](const Point at) {
                              return Point(
                                at.x + height * std::sin(10 * pi * at.x), at.y);
                            }))
          .estimate;
      };
      EXPECT_GT(with_wiggle(0.01), 3 * with_wiggle(0));
    }

    TEST(Estimate, HasTheGradientAndTheHessianOfItsValue)
    {
      const Outline outline(shapes::wavy_square(2, 0.05));
      const Layout layout =
        leaf_layout(outline, ReferenceDomain::automatic).value();
      const Topology topology(layout);
      for (const unsigned int degree : {2, 3, 6})
        {
          const Space space(
            topology,
            std::vector(topology.n_chains(), uniform_knots(degree, 3)));
          Random random(degree);
          Vector x = space.interpolate(*reference_map(outline, layout, space)),
                 direction(x.size());
          for (std::size_t i = 0; i < x.size(); ++i)
            {
              x[i] += random.uniform(-1e-3, 1e-3);
              direction[i] =
                space.on_boundary()[i / 2] ? 0 : random.uniform(-1, 1);
            }
          std::vector<CellAim> cells(
            space.n_cells(), {0.3, 4, {1, 2}, 1, 0.6, {0.1, 0.1}, {0.4, 0.4}});
          cells[1].cuts = {{{0.25, 0.5}, {0.5}}};
          const auto problem =
            make_line_problem(space,
                              bounded_estimate(degree, cells, degree + 2),
                              {space.on_boundary(), x},
                              [](const Vector &) { return true; });

          const double h = 1e-7;
          Vector ahead = x, behind = x;
          add(ahead, h, direction);
          add(behind, -h, direction);
          EXPECT_NEAR((problem->energy(ahead) - problem->energy(behind)) /
                        (2 * h) / dot(problem->residual(x), direction),
                      1,
                      1e-5);
          Vector change = problem->residual(ahead);
          add(change, -1, problem->residual(behind));
          problem->linearise(x);
          Vector miss = problem->solve(scaled(0.5 / h, change), 0)
                          .value_or(Vector(x.size()));
          add(miss, -1, direction);
          EXPECT_LT(max_norm(miss), 1e-3) << "degree " << degree;

          problem->convexify(1);
          problem->linearise(x);
          EXPECT_TRUE(problem->solve(direction, 0))
            << "not definite at degree " << degree;
        }
    }
  } // namespace
} // namespace harmap
