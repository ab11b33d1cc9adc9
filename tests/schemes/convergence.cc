#include "schemes/cases.h"

namespace harmap::cases
{
  namespace
  {
    double
    sector_error(const Scheme scheme,
                 const unsigned int degree,
                 const unsigned int n_spans)
    {
      Hexagon hexagon(uniform_knots(degree, n_spans), Sector());
      hexagon.parameters.newton_mu = 0;
      hexagon.solve(scheme);
      return Sector::error(hexagon);
    }

    TEST(ExactSolution, ErrorFallsAtTheRateOfTheDegree)
    {
      for (const Scheme scheme : {Scheme::dg, Scheme::weak, Scheme::winslow})
        for (const unsigned int p : {2, 3, 4})
          EXPECT_NEAR(
            std::log2(sector_error(scheme, p, 4) / sector_error(scheme, p, 8)),
            p,
            0.15)
            << name_of(scheme);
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
  } // namespace
} // namespace harmap::cases
