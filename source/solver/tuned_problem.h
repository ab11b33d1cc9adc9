#pragma once
#include "solver/problem.h"

namespace harmap
{
  /**
   * A first-order equation in 1, 2 or 4 components, assembled by tensor-product
   * kernels and solved by multigrid, or directly where that fails.
   */
  std::unique_ptr<EnergyProblem>
  make_tuned_problem(const Space &space,
                     const Equation &equation,
                     const Constraints &constraints,
                     const Ranks &ranks);

  class Multigrid;

  /** The same for Newton's method from a start that is close to the solution.
   * One Jacobian is then often enough, so the first has fewer quadrature
   * points, and takes its coarser levels from @p nested if that is given. The
   * problem leaves its own levels there when it ends. */
  std::unique_ptr<EnergyProblem>
  make_polishing_problem(const Space &space,
                         const Equation &equation,
                         const Constraints &constraints,
                         const Ranks &ranks,
                         std::unique_ptr<Multigrid> *nested = nullptr);
} // namespace harmap
