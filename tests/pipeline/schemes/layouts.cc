#include "map/certificate.h"
#include "map/quality.h"
#include "pipeline/schemes/non_divergence.h"
#include "pipeline/schemes/schemes.h"
#include "support/input_errors.h"

#include <harmap/io/files.h>
#include <harmap/parameterise.h>

#include <algorithm>

/** The schemes as users reach them: through outlines and parameters. */
namespace harmap
{
  namespace
  {
    using Type = LayoutParameters::Type;

    Parameters
    case_on(const std::string &name, const Type layout)
    {
      Parameters parameters = read_parameters("prm/" + name + ".prm");
      parameters.layout.type = layout;
      parameters.space.knot_spans = 4;
      // Keeps the knots few where the degree is not the outline's.
      parameters.geometry.tolerance = 1e-3;
      return parameters;
    }

    /** Winslow's energy of a certified map that the last scheme has found. */
    double
    solved(const Parameters &parameters)
    {
      const Outline outline = read_outline(parameters.geometry);
      Parameteriser solver(parameters);
      const Map map = solver.solve(outline);
      EXPECT_EQ(certify(map.patches()).verdict, Certificate::Verdict::valid);
      const std::vector<Report::Stage> &stages = solver.report().stages;
      EXPECT_TRUE(
        std::any_of(stages.begin(), stages.end(), [&](const auto &stage) {
          return stage.name == name_of(parameters.solver.schemes.back()) &&
                 stage.succeeded;
        }));
      EXPECT_EQ(solver.report().made_by,
                name_of(parameters.solver.schemes.back()));
      const Quality quality = measure_quality(map.patches());
      EXPECT_NEAR(quality.area / outline.area(), 1, 5e-3);
      return quality.winslow_per_patch;
    }

    /** At each degree, all schemes come close to Winslow's minimiser. The
     * iterations take turns. */
    void
    expect_all_schemes_agree(Parameters parameters)
    {
      SolverParameters &solver = parameters.solver;
      solver.tolerance = 1e-5;
      for (unsigned int degree = 2; degree <= 5; ++degree)
        {
          parameters.space.degree = degree;
          solver.schemes = {Scheme::winslow};
          solver.iteration = Iteration::newton;
          const double energy = solved(parameters);
          for (const auto &[scheme, iteration] :
               {std::pair{Scheme::dg, degree % 3},
                {Scheme::hessian_recovery, (degree + 1) % 3},
                {Scheme::rotation_free, 1 + degree % 2},
                {Scheme::weak, 0}})
            {
              solver.schemes = {scheme};
              solver.iteration = static_cast<Iteration>(iteration);
              SCOPED_TRACE(name_of(scheme) + ", p = " + std::to_string(degree));
              EXPECT_NEAR(solved(parameters) / energy, 1, 0.02);
            }
        }
    }

    TEST(EveryScheme, WorksOnASinglePatch)
    {
      expect_all_schemes_agree(case_on("screw_rotor", Type::single));
    }

    TEST(EveryScheme, WorksOnALeaf)
    {
      expect_all_schemes_agree(case_on("bat", Type::leaf));
    }

    TEST(EveryScheme, WorksOnARing)
    {
      expect_all_schemes_agree(case_on("bat", Type::ring));
    }

    TEST(EveryScheme, WorksOnAFittedLayout)
    {
      expect_all_schemes_agree(case_on("star", Type::fitted));
    }

    TEST(EveryScheme, WorksOnACustomLayout)
    {
      Parameters parameters = case_on("bat", Type::custom);
      parameters.space.knot_spans = 7;
      parameters.layout.vertices = {
        {2, 0}, {1, 2}, {-1, 2}, {-2, 0}, {-1, -2}, {1, -2}};
      parameters.layout.quadrilaterals = {{0, 1, 2, 3}, {4, 5, 0, 3}};
      parameters.layout.curve_starts = {0, 1, 2, 3, 4, 5};
      expect_all_schemes_agree(parameters);
    }

    TEST(EveryScheme, WorksOnTheDisc)
    {
      Parameters parameters = case_on("smooth_rotor", Type::ring);
      parameters.layout.reference_domain =
        LayoutParameters::ReferenceDomain::disc;
      expect_all_schemes_agree(parameters);
    }

    TEST(SecondOrderSchemes, AssembleThroughMeshLoopOnP4estCells)
    {
      Parameters parameters = read_parameters("prm/bat.prm");
      const auto cells_of_stages = [&] {
        Parameteriser solver(parameters);
        solver.solve(read_outline(parameters.geometry));
        std::map<std::string, unsigned int> cells;
        for (const Report::Stage &stage : solver.report().stages)
          if (stage.mesh_loop_cells > 0)
            cells[stage.name] = stage.mesh_loop_cells;
        return cells;
      };
      using Cells = std::map<std::string, unsigned int>;
      // As a first guess, dg runs on 4 x 4 spans of each of the three patches.
      EXPECT_EQ(cells_of_stages(), (Cells{{"dg", 48}}));

      parameters.space.knot_spans = 2;
      parameters.solver.iteration = Iteration::anderson;
      parameters.solver.schemes = {Scheme::dg,
                                   Scheme::hessian_recovery,
                                   Scheme::rotation_free,
                                   Scheme::weak};
      EXPECT_EQ(
        cells_of_stages(),
        (Cells{{"dg", 12}, {"hessian recovery", 12}, {"rotation free", 12}}));
    }

    TEST(WeakForm, LowersEpsilonUntilItHasNoEffect)
    {
      Parameters parameters = case_on("bat", Type::leaf);
      parameters.solver.schemes = {Scheme::dg, Scheme::weak};
      parameters.solver.epsilon = 0;
      const double energy = solved(parameters);
      parameters.solver.epsilon = 0.1;
      EXPECT_NEAR(solved(parameters), energy, 1e-7);
    }

    TEST(Iterations, ThatDoNotExistAreRefusedByName)
    {
      for (const auto &[scheme, iteration] :
           {std::pair{Scheme::rotation_free, Iteration::newton},
            {Scheme::weak, Iteration::fixed_point},
            {Scheme::winslow, Iteration::anderson}})
        {
          Parameters parameters;
          parameters.solver.schemes = {scheme};
          parameters.solver.iteration = iteration;
          expect_input_error([&] { Parameteriser refused(parameters); },
                             {"'" + name_of(scheme) + "' has no",
                              "'rotation free' has 'fixed point' and"});
        }
    }
  } // namespace
} // namespace harmap
