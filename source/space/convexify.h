#pragma once
#include "base/pack.h"

namespace harmap
{
  /** Removes a share of the negative eigenvalues from symmetric 4 x 4 matrices.
   */
  void
  convexify(Pack *tangent, double share);
} // namespace harmap
