#pragma once
#include "solver/iterations.h"

#include <harmap/solver/parameters.h>

#include <string>

namespace harmap
{
  using Iteration = SolverParameters::Iteration;

  /** The words of Solver/Iteration, in the order of the enumerators. */
  inline std::vector<std::string>
  iteration_names()
  {
    return {"newton", "fixed point", "anderson"};
  }

  /** Throws InputError if Solver/Iteration does not exist for Solver/Schemes.
   */
  void
  check_iteration(const SolverParameters &parameters);

  /**
   * The system in the map's coefficients of the scheme dg or hessian recovery,
   * which keeps the Hessian to itself. It linearises to the exact Jacobian for
   * Newton's method or on request, and else to the frozen operator. Rotation
   * free has no such system: it throws InputError.
   */
  std::unique_ptr<Problem>
  make_non_divergence_problem(SolverParameters::Scheme scheme,
                              const SolverParameters &parameters,
                              const Space &space,
                              const SharedPatches &reference,
                              const Constraints &constraints,
                              const Ranks &ranks,
                              bool exact_jacobian = false);

  /** Solves one of these schemes by Solver/Iteration, from and into the map x.
   */
  Outcome
  solve_non_divergence(SolverParameters::Scheme scheme,
                       const SolverParameters &parameters,
                       const Space &space,
                       const SharedPatches &reference,
                       const Constraints &constraints,
                       const Ranks &ranks,
                       const Stopping &stopping,
                       Vector &x);
} // namespace harmap
