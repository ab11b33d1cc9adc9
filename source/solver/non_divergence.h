#pragma once
#include "solver/iterations.h"

#include <harmap/solver/parameters.h>

namespace harmap
{
  /**
   * The system in the map's coefficients of the scheme dg, hessian recovery or
   * rotation free; a mixed scheme keeps its other unknowns to itself. It
   * linearises to the exact Jacobian for Newton's method and to the frozen
   * operator for the others.
   */
  std::unique_ptr<Problem>
  make_non_divergence_problem(SolverParameters::Scheme scheme,
                              const SolverParameters &parameters,
                              const Space &space,
                              const SharedPatches &reference,
                              const Constraints &constraints,
                              const Ranks &ranks);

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
