#include "forms/distortion.h"
#include "forms/harmonic.h"
#include "forms/pointwise.h"
#include "layout/chain_knots.h"
#include "layout/templates.h"
#include "pipeline/barrier.h"
#include "solver/linear/multigrid.h"
#include "solver/plain_problem.h"
#include "solver/tuned_problem.h"
#include "space/boundary.h"
#include "space/convexify.h"
#include "space/reference.h"
#include "space/vectors.h"
#include "support/shapes.h"

#include <gtest/gtest.h>

namespace harmap
{
  namespace
  {
    /** A nonlinear flux that reads everything there is at a point. */
    template <unsigned int n>
    struct Coupled
    {
      static constexpr unsigned int n_components = n;
      static constexpr Derivatives trial = values_and_gradients,
                                   test = n == 2 ? gradients_only :
                                                   values_and_gradients;

      template <typename Number>
      void
      flux(const Points &at,
           const Jets<Number, n> &u,
           Jets<Number, n> &flux) const
      {
        for (unsigned int c = 0; c < n; ++c)
          {
            const Jet<Number> &other = u[(c + 1) % n];
            const Number weight = 2. + at.local[0] * at.reference[1] +
                                  other.value() * other.value();
            flux[c].value() = at.known[0].value[0] * other.gradient()[1];
            flux[c].test_gradient(
              scaled(weight,
                     at.known[0].gradient * transpose(at.known[0].gradient)) *
              u[c].gradient());
          }
      }
    };

    Vector
    noise(const std::size_t size)
    {
      Vector v(size);
      for (std::size_t i = 0; i < size; ++i)
        v[i] = std::sin(1. + i * i);
      return v;
    }

    double
    relative_difference(Vector a, const Vector &b)
    {
      add(a, -1, b);
      return max_norm(a) / max_norm(b);
    }

    /** A ring on the disc: curved reference map, both orientations of
     * interfaces, uneven knots. */
    struct Ring
    {
      Ring(const unsigned int degree, const unsigned int n_spans)
        : outline(shapes::wavy_square(3, 0.1), 1e-2)
        , layout(ring_layout(outline, ReferenceDomain::disc).value())
        , space(Topology(layout),
                chain_knots(outline, layout, Topology(layout), degree, n_spans))
        , reference(reference_map(outline, layout, space))
        , boundary(boundary_constraints(outline, layout, space))
        , x(space.interpolate(*reference))
      {
        add(x, 1e-4, noise(x.size()));
      }

      void
      expect_same_on_both_paths(const Equation &equation,
                                const double convexity = 0) const
      {
        const Ranks ranks(MPI_COMM_WORLD);
        const Vector state =
          equation.form->signature.n_components == 2 ?
            x :
            noise(equation.form->signature.n_components * space.n_dofs());
        const Constraints constraints{boundary.fixed, scaled(0.5, state)};
        const auto plain =
                     make_plain_problem(space, equation, constraints, ranks),
                   tuned =
                     make_tuned_problem(space, equation, constraints, ranks);
        EXPECT_LT(
          relative_difference(tuned->residual(state), plain->residual(state)),
          1e-11);
        if (equation.form->signature.has_energy)
          {
            EXPECT_NEAR(tuned->energy(state) / plain->energy(state), 1, 1e-12);
          }
        const Vector b = noise(state.size());
        for (EnergyProblem *problem : {plain.get(), tuned.get()})
          {
            problem->convexify(convexity);
            problem->linearise(state);
          }
        EXPECT_LT(relative_difference(tuned->solve(b, 1e-13).value(),
                                      plain->solve(b, 1e-13).value()),
                  1e-9);
        EXPECT_LT(relative_difference(tuned->solve_transposed(b).value(),
                                      plain->solve_transposed(b).value()),
                  1e-9);
      }

      Outline outline;
      Layout layout;
      Space space;
      SharedPatches reference;
      Constraints boundary;
      Vector x;
    };

    TEST(TunedPath, MatchesFEValuesAtEveryDegree)
    {
      for (unsigned int degree = 2; degree <= 6; ++degree)
        {
          const Ring ring(degree, 1);
          ring.expect_same_on_both_paths({weak_form(1e-2), ring.reference});
        }
    }

    TEST(TunedPath, MatchesFEValuesOnSplitRows)
    {
      const Ring ring(3, 17);
      ASSERT_GT(ring.space.n_dofs(), 1500U);
      ring.expect_same_on_both_paths({winslow_form(1e-2), ring.reference});
    }

    TEST(TunedPath, MatchesFEValuesForTheConvexifiedDistortion)
    {
      const Ring ring(3, 3);
      const Distortion distortion{
        std::vector<Rectangle>(5, {{0.5, 0.7, 1, 0.9}}), 1e-2, 0.1};
      ring.expect_same_on_both_paths(
        on_closed_cells(distortion_form(distortion), ring.space), 0.5);
    }

    TEST(TunedPath, MatchesFEValuesForOneTwoAndFourFields)
    {
      const Ring ring(3, 1);
      for (const auto &form : {flux_form(Coupled<1>{}),
                               flux_form(Coupled<2>{}),
                               flux_form(Coupled<4>{})})
        ring.expect_same_on_both_paths(
          {form, ring.reference, {shared(ring.space.patches(ring.x))}});
    }

    TEST(TunedPath, OnlyTheFirstJacobianOfAPolishIsRough)
    {
      const Ring ring(3, 8);
      const Equation equation{weak_form(0), ring.reference};
      const auto exact =
                   make_tuned_problem(ring.space, equation, ring.boundary, {}),
                 polish = make_polishing_problem(
                   ring.space, equation, ring.boundary, {});
      const Vector b = noise(ring.x.size());
      exact->linearise(ring.x);
      const Vector step = exact->solve(b, 1e-12).value();
      for (const double tolerance : {0.1, 1e-9})
        {
          polish->linearise(ring.x);
          EXPECT_LT(relative_difference(polish->solve(b, 1e-12).value(), step),
                    tolerance);
        }
    }

    TEST(TunedPath, OnlyAMinimiserIsRefusedAHessianThatIsNotDefinite)
    {
      Ring ring(3, 4);
      add(ring.x, 0.2, noise(ring.x.size()));
      const auto problem = make_tuned_problem(
        ring.space, {winslow_form(0.1), ring.reference}, ring.boundary, {});
      const auto solves = [&] {
        problem->linearise(ring.x);
        return problem->solve(ring.x, 1e-8).has_value();
      };
      EXPECT_TRUE(solves());
      problem->convexify(0);
      EXPECT_FALSE(solves());
      problem->convexify(1);
      EXPECT_TRUE(solves());
    }

    TEST(Distortion, DerivativesMatchFiniteDifferences)
    {
      const Ring ring(3, 1);
      const auto form = distortion_form(
        {std::vector<Rectangle>(5, {{0.5, 0.7, 1, 0.9}}), 0.05, 0.1});
      const auto problem = make_tuned_problem(ring.space,
                                              on_closed_cells(form, ring.space),
                                              {ring.boundary.fixed, ring.x},
                                              {});
      Vector direction = noise(ring.x.size()), ahead = ring.x, behind = ring.x;
      impose({ring.boundary.fixed, Vector(direction.size())}, direction);
      const double h = 1e-7;
      add(ahead, h, direction);
      add(behind, -h, direction);
      EXPECT_NEAR((problem->energy(ahead) - problem->energy(behind)) / (2 * h) /
                    dot(problem->residual(ring.x), direction),
                  1,
                  1e-6);
      Vector change = problem->residual(ahead);
      add(change, -1, problem->residual(behind));
      problem->linearise(ring.x);
      EXPECT_LT(
        relative_difference(
          problem->solve(scaled(0.5 / h, change), 1e-12).value(), direction),
        1e-6);
    }

    TEST(Multigrid, GainsADigitInTwoCyclesOnEveryLevel)
    {
      const Ring ring(3, 4);
      for (const Space &space :
           {ring.space.refined(), ring.space.refined().refined().refined()})
        {
          Multigrid levels(space,
                           space,
                           {weak_form(0), ring.reference},
                           space.on_boundary(),
                           Ranks(MPI_COMM_WORLD));
          levels.linearise(space.interpolate(*ring.reference), 0);
          EXPECT_TRUE(
            levels.solve_iteratively(noise(2 * space.n_dofs()), 1e-8, 16));
        }
    }

    TEST(Multigrid, SolvesInSinglePrecisionOnTheLevelsOfACoarserSolve)
    {
      const Ring ring(3, 16);
      const Equation equation{weak_form(0), ring.reference};
      std::unique_ptr<Multigrid> levels;
      Vector b;
      for (const Space &space : {ring.space, ring.space.refined()})
        {
          levels = std::make_unique<Multigrid>(space,
                                               space,
                                               equation,
                                               space.on_boundary(),
                                               Ranks(MPI_COMM_WORLD),
                                               std::move(levels));
          levels->linearise(space.interpolate(*ring.reference), 0);
          b = noise(2 * space.n_dofs());
        }
      EXPECT_LT(
        relative_difference(levels->solve_iteratively(b, 1e-3, 6).value(),
                            levels->solve_directly(b).value()),
        1e-2);
    }

    TEST(Vectors, TakeTheEntriesAfterTheLastPack)
    {
      Vector a{1, -2, 3, -4, 5, -6};
      EXPECT_EQ(dot(a, a), 91);
      EXPECT_EQ(max_norm(a), 6);
      EXPECT_EQ(max_norm({1, -7, 3, 4, 5}), 7);
      add(a, 2, Vector(6, 1));
      EXPECT_EQ(a, (Vector{3, 0, 5, -2, 7, -4}));
    }

    TEST(Multigrid, SolvesWithTheTransposeOfAHessian)
    {
      const Ring ring(3, 16);
      Multigrid levels(ring.space,
                       ring.space,
                       {winslow_form(0), ring.reference},
                       ring.boundary.fixed,
                       Ranks(MPI_COMM_WORLD));
      levels.linearise(ring.space.interpolate(*ring.reference), 0);
      const Vector b = noise(ring.x.size());
      EXPECT_LT(
        relative_difference(levels.solve_transposed_iteratively(b).value(),
                            levels.solve_directly(b, true).value()),
        1e-10);
    }

    TEST(Prolongation, KeepsTheMapAndHasItsTranspose)
    {
      const Ring ring(3, 4);
      const Space fine = ring.space.refined();
      const Prolongation prolongation(ring.space, fine);
      const Vector y = noise(2 * fine.n_dofs());
      EXPECT_LT(
        relative_difference(prolongation.apply(ring.x),
                            fine.interpolate(ring.space.patches(ring.x))),
        1e-13);
      EXPECT_NEAR(dot(prolongation.apply(ring.x), y),
                  dot(ring.x, prolongation.apply_transposed(y)),
                  1e-11);
    }

    TEST(Convexify, RemovesTheNegativeEigenvalues)
    {
      // The Hessian of det J has the eigenvalues 1, 1, -1, -1.
      const std::array<double, 16> hessian{
        0, 0, 0, 1, 0, 0, -1, 0, 0, -1, 0, 0, 1, 0, 0, 0};
      std::array<Pack, 16> tangent;
      std::copy(hessian.begin(), hessian.end(), tangent.begin());
      convexify(tangent.data(), 1);
      for (unsigned int k = 0; k < 16; ++k)
        EXPECT_NEAR(
          tangent[k][0], (hessian[k] + (k % 5 == 0 ? 1 : 0)) / 2, 1e-14);
    }
  } // namespace
} // namespace harmap
