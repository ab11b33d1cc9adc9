#include "pipeline/schemes/declare.h"

#include "base/text.h"
#include "pipeline/schemes/schemes.h"

namespace harmap
{
  void
  declare(Declarations &list, SolverParameters &parameters)
  {
    auto &schemes = parameters.schemes;
    list.add({"Solver/Schemes",
              "auto, or a list out of dg, hessian recovery, rotation free, "
              "weak, winslow",
              "The stages after the Laplace guess. A list gives the harmonic "
              "map of its last scheme. auto finds a valid map and then makes "
              "it cheap to compute on.",
              [&schemes] {
                return schemes.empty() ? "auto" :
                                         joined(schemes, ", ", name_of);
              },
              [&schemes](const std::string &text) {
                schemes.clear();
                if (lower_case(trimmed(text)) != "auto")
                  for (const std::string &word : split(text, ","))
                    schemes.push_back(static_cast<Scheme>(
                      Declarations::index_of(word, scheme_names())));
              }});
    list.choice("Solver/Iteration",
                parameters.iteration,
                {"newton", "fixed point", "anderson"},
                "The iteration for dg, hessian recovery and rotation free. "
                "Rotation free has no Newton iteration.");
    list.number("Solver/Tolerance",
                parameters.tolerance,
                1e-14,
                1e-2,
                "The iterations end when no control point is expected to move "
                "further than this, relative to the square root of the area.");
    list.integer("Solver/Most iterations",
                 parameters.max_iterations,
                 1,
                 10000,
                 "The most iterations of one stage.");
    list.number(
      "Solver/Newton mu",
      parameters.newton_mu,
      0,
      1,
      "The shift A + mu I in Newton's method for the non-divergence schemes.");
    list.number("Solver/Fixed point mu",
                parameters.fixed_point_mu,
                0,
                1,
                "The same shift in the fixed-point and Anderson iterations, "
                "where it does not change the solution.");
    list.number("Solver/DG eta",
                parameters.dg_eta,
                1e-6,
                1e12,
                "The penalty on gradient jumps in dg.");
    list.number("Solver/Rotation free eta",
                parameters.rotation_free_eta,
                1e-6,
                1e12,
                "The penalty on the boundary data in rotation free.");
    list.number("Solver/Rotation free alpha",
                parameters.rotation_free_alpha,
                0,
                1,
                "The constant in the stabilisation of rotation free.");
    list.number("Solver/Epsilon",
                parameters.epsilon,
                0,
                1,
                "The regularisation of det J in weak. It is lowered where det "
                "J comes near it.");
    list.flag("Solver/Plain path",
              parameters.plain_path,
              "Use FEValues, one level and a direct solver throughout. Much "
              "slower; for comparisons.");
  }
} // namespace harmap
