#pragma once
#include "forms/non_divergence.h"
#include "space/cells/assembly.h"

/**
 * The terms of Lakkis and Pryer's scheme. The recovered Hessian is symmetric,
 * and is held as three maps: its entries k = 0, 1, 2 are d00, d01 and d11.
 */
namespace harmap::hessian_recovery
{
  /** Entry k of the Hessian of u, integrated by parts against phi. */
  Terms
  weak_derivative(unsigned int k);

  /** phi_i B(x) : H_i, where the three entries of H are given. */
  Terms
  equation(Coefficient coefficient);

  /** Its derivative by entry k, for one component; x is given. */
  Terms
  weighted_mass(Coefficient coefficient, unsigned int k);

  /**
   * Terms whose Jacobian is sparse and close to the Schur complement: they take
   * the distributional Hessian in place of its projection. The three entries of
   * H are given.
   */
  Terms
  sparse_counterpart(Coefficient coefficient);

  /** The same for the fixed-point operator on one component; x is given. */
  Terms
  frozen_sparse_counterpart(Coefficient coefficient);
} // namespace harmap::hessian_recovery
