// The control map of interface removal at the vertices of
// prm/control/rectangle.prm.
#include "control/sides/measures.h"
#include "control/system.h"
#include "controlled.h"
#include "layout/custom.h"
#include "solver/iterations.h"
#include "solver/tuned_problem.h"
#include "space/reference.h"

#include <iomanip>

namespace harmap
{
  namespace
  {
    struct Level
    {
      double kinks, least = HUGE_VAL, most = 0;
    };

    /** L_Gamma(s) / L_Gamma(r) and the extremes of det ds/dr at the vertices,
     * from h to h/16. */
    std::vector<Level>
    refinement_study(const double kappa)
    {
      const Parameters parameters =
        read_parameters("prm/control/rectangle.prm");
      const Outline outline = read_outline(parameters.geometry);
      const Layout layout = custom_layout(outline, parameters.layout);
      const Topology topology(layout);
      std::vector<Level> levels;
      for (const unsigned int n_spans : {4, 8, 16, 32, 64})
        {
          const Space space(topology,
                            std::vector<KnotVector>(topology.n_chains(),
                                                    uniform_knots(3, n_spans)));
          const SharedPatches r = reference_map(outline, layout, space);
          Vector x = space.interpolate(*r);
          const auto problem = make_tuned_problem(
            space,
            {control_map_form(frame_diffusivity({true, 1, kappa}, topology, *r),
                              1),
             r},
            {space.on_boundary(), x},
            {});
          EXPECT_TRUE(newton(*problem, x, {1e-7}).converged);

          const std::vector<Patch> s = space.patches(x);
          Level level{total(kink_terms(s, *r, topology)) /
                      total(kink_terms(*r, *r, topology))};
          for (std::size_t patch = 0; patch < s.size(); ++patch)
            for (const Point corner :
                 {Point(0, 0), Point(1, 0), Point(0, 1), Point(1, 1)})
              {
                const PatchPoint a = evaluate(s[patch], corner),
                                 b = evaluate((*r)[patch], corner);
                const double det = cross(a.du, a.dv) / cross(b.du, b.dv);
                level.least = std::min(level.least, det);
                level.most = std::max(level.most, det);
              }
          std::cout << std::setprecision(3) << "figure: kappa " << kappa << ", "
                    << n_spans << " spans: L_Gamma " << level.kinks
                    << ", det from " << level.least << " to " << level.most
                    << '\n';
          levels.push_back(level);
        }
      return levels;
    }

    TEST(VertexDeterminants, DriftWithoutStabilisation)
    {
      const std::vector<Level> levels = refinement_study(0);
      for (std::size_t k = 1; k < levels.size(); ++k)
        {
          EXPECT_LT(levels[k].kinks, 0.9 * levels[k - 1].kinks);
          EXPECT_LT(levels[k].least, 0.85 * levels[k - 1].least);
          EXPECT_GT(levels[k].most, 1.15 * levels[k - 1].most);
        }
    }

    TEST(VertexDeterminants, SettleWithStabilisation)
    {
      const std::vector<Level> wide = refinement_study(9),
                               narrow = refinement_study(18);
      for (const std::vector<Level> &levels : {wide, narrow})
        {
          EXPECT_NEAR(levels[4].kinks / levels[3].kinks, 1, 0.05);
          EXPECT_NEAR(levels[4].least / levels[3].least, 1, 0.05);
          EXPECT_NEAR(levels[4].most / levels[3].most, 1, 0.05);
        }
      EXPECT_LT(narrow[4].kinks, wide[4].kinks);
      EXPECT_LT(narrow[4].least, wide[4].least);
      EXPECT_GT(narrow[4].most, wide[4].most);
    }
  } // namespace
} // namespace harmap
