#pragma once
#include "forms/non_divergence.h"
#include "space/cells/assembly.h"

/**
 * The terms of Gallistl's scheme, whose unknown is the Jacobian. Its rows
 * decouple once the coefficient is frozen, so each term is stated for one row.
 * Unless said otherwise, the two rows of the last iterate are the given maps.
 */
namespace harmap::rotation_free
{
  /**
   * The system for a row and its multiplier, with the weight sigma of the
   * stabilisation. A third given map holds the boundary data.
   */
  Terms
  system(Coefficient coefficient, double sigma, double eta, unsigned int row);

  /** The integral of each of the multiplier's basis functions. */
  Terms
  multiplier_mean();

  /** The density tr(B)^2 / |B|^2 - 1 of the Cordes condition. */
  Terms
  cordes_margin(Coefficient coefficient);

  /** The integrals of a given map's Jacobian against the basis. */
  Terms
  jacobian_moments();

  /** (grad x_row - J_row) . grad phi, for the map that fits the Jacobian best.
   */
  Terms
  map_recovery(unsigned int row);
} // namespace harmap::rotation_free
