#pragma once
#include "forms/non_divergence.h"
#include "space/cells/assembly.h"

namespace harmap
{
  /** The C0-DG scheme for a map. */
  Terms
  dg_terms(Coefficient coefficient, double eta);

  /** Its operator on one component, frozen at the given map. */
  Terms
  frozen_dg_terms(Coefficient coefficient, double eta);
} // namespace harmap
