#pragma once
#include "solver/problem.h"
#include "space/sliding_boundary.h"

namespace harmap
{
  /**
   * The problem of a LineEnergy, solved by Cholesky factors. A map that fails
   * the test has infinite energy, so a descent never leaves those that pass.
   *
   * A sliding boundary, which must outlive the problem, adds its energy.
   */
  std::unique_ptr<EnergyProblem>
  make_line_problem(const Space &space,
                    std::shared_ptr<const LineEnergy> energy,
                    const Constraints &constraints,
                    std::function<bool(const Vector &)> is_admissible,
                    SlidingBoundary *sliding = nullptr);
} // namespace harmap
