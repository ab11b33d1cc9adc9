#include "support/scheme_cases.h"

namespace harmap::cases
{
  namespace
  {
    double
    sector_error(const Scheme scheme, const KnotVector &knots)
    {
      Hexagon hexagon(knots, Sector());
      hexagon.parameters.newton_mu = 0;
      if (scheme == Scheme::rotation_free)
        hexagon.parameters.iteration = Iteration::anderson;
      hexagon.solve(scheme);
      return Sector::error(hexagon);
    }

    double
    sector_error(const Scheme scheme,
                 const unsigned int degree,
                 const unsigned int n_spans)
    {
      return sector_error(scheme, uniform_knots(degree, n_spans));
    }

    TEST(ExactSolution, ErrorOfEverySchemeFallsAtTheRateOfTheDegree)
    {
      for (const Scheme scheme : {Scheme::dg,
                                  Scheme::hessian_recovery,
                                  Scheme::rotation_free,
                                  Scheme::weak,
                                  Scheme::winslow})
        for (const unsigned int p : {2, 3, 4, 5})
          EXPECT_NEAR(
            std::log2(sector_error(scheme, p, 4) / sector_error(scheme, p, 8)),
            p,
            0.1)
            << name_of(scheme);
    }

    TEST(ExactSolution, MixedSchemesAreAsGoodAsTheWeakFormOnAnyKnots)
    {
      for (const KnotVector &knots :
           {uniform_knots(2, 1),
            uniform_knots(5, 1),
            uniform_knots(3, 3),
            with_knots(uniform_knots(2, 2), {0.5, 0.7, 0.7}),
            with_knots(uniform_knots(3, 1),
                       {1e-4, 1e-2, 0.4, 0.4, 0.4, 0.999})})
        for (const Scheme scheme :
             {Scheme::hessian_recovery, Scheme::rotation_free})
          EXPECT_LT(sector_error(scheme, knots),
                    1.2 * sector_error(Scheme::weak, knots))
            << name_of(scheme) << " on " << knots.knots.size() << " knots";
    }

    TEST(ExactSolution, WeakFormHasTheReferenceErrors)
    {
      EXPECT_NEAR(sector_error(Scheme::weak, 2, 16), 3.2e-4, 0.05e-4);
      EXPECT_NEAR(sector_error(Scheme::weak, 3, 16), 3.0e-6, 0.05e-6);
      EXPECT_NEAR(sector_error(Scheme::weak, 4, 16), 2.9e-8, 0.05e-8);
    }

    TEST(Bat, CentreMatchesAnIndependentImplementation)
    {
      struct Row
      {
        unsigned int degree, n_spans;
        std::array<double, 3> heights;
      };

      for (const Row &row : {Row{2, 8, {0.134506, 0.141704, 0.141755}},
                             Row{2, 16, {0.139356, 0.141797, 0.141800}},
                             Row{3, 8, {0.141266, 0.141793, 0.141805}},
                             Row{3, 16, {0.141971, 0.141803, 0.141804}}})
        {
          Hexagon hexagon(uniform_knots(row.degree, row.n_spans), bat);
          hexagon.parameters.newton_mu = 0;
          hexagon.guess_by_laplace();
          const double *height = row.heights.data();
          for (const Scheme scheme :
               {Scheme::dg, Scheme::weak, Scheme::winslow})
            {
              EXPECT_LE(hexagon.solve(scheme), 7);
              EXPECT_NEAR(hexagon.centre().x, 0, 1e-3);
              EXPECT_NEAR(hexagon.centre().y, *height++, 6e-7)
                << name_of(scheme);
            }
          if (row.degree == 3 && row.n_spans == 16)
            {
              EXPECT_NEAR(hexagon.plain(winslow_form(0))->energy(hexagon.x),
                          4.06469,
                          2e-5);
            }
        }
    }

    /** The bat at degree 3 on 16 spans, solved from the Laplace guess. */
    struct SolvedBat : Hexagon
    {
      SolvedBat(const Scheme scheme, const Iteration iteration)
        : Hexagon(uniform_knots(3, 16), bat)
      {
        parameters.iteration = iteration;
        tolerance = parameters.tolerance;
        guess_by_laplace();
        EXPECT_EQ(plain(winslow_form(0))->energy(x), HUGE_VAL) << "no fold";
        n_steps = solve(scheme);
        EXPECT_LT(norm(centre() - Point(0, 0.1418035)), 2e-3);
      }

      double
      distance(Vector other) const
      {
        add(other, -1, x);
        return max_norm(other);
      }

      unsigned int n_steps;
    };

    TEST(Bat, IterationsAgreeFromTheFoldedLaplaceGuess)
    {
      for (const Scheme scheme :
           {Scheme::dg, Scheme::hessian_recovery, Scheme::rotation_free})
        {
          SCOPED_TRACE(name_of(scheme));
          const SolvedBat unaccelerated(scheme, Iteration::fixed_point),
            anderson(scheme, Iteration::anderson);
          EXPECT_NEAR(unaccelerated.n_steps, 15, 4);
          EXPECT_LE(anderson.n_steps, 0.8 * unaccelerated.n_steps);
          EXPECT_LT(unaccelerated.distance(anderson.x), 1e-7);
          if (scheme == Scheme::rotation_free)
            continue;
          SolvedBat by_newton(scheme, Iteration::newton);
          EXPECT_LE(by_newton.n_steps, 5);
          EXPECT_LT(by_newton.distance(anderson.x), 1e-5);
          by_newton.parameters.newton_mu = 0;
          by_newton.solve(scheme);
          EXPECT_LT(by_newton.distance(anderson.x), 1e-7);
        }
    }
  } // namespace
} // namespace harmap::cases
