#pragma once
#include "forms/non_divergence.h"
#include "solver/problem.h"
#include "space/cells/mesh.h"

namespace harmap
{
  /** Lakkis and Pryer's scheme with the recovered Hessian eliminated. The mesh
   * must hold Hessians. */
  std::unique_ptr<Problem>
  make_hessian_recovery(std::shared_ptr<const Mesh> mesh,
                        const Coefficients &coefficients,
                        const Constraints &constraints);
} // namespace harmap
