#pragma once
#include "solver/problem.h"

namespace harmap
{
  /** An equation assembled by mesh_loop and FEValues, and solved directly. */
  std::unique_ptr<EnergyProblem>
  make_plain_problem(const Space &space,
                     const Equation &equation,
                     const Constraints &constraints,
                     const Ranks &ranks);
} // namespace harmap
