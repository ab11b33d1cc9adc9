#pragma once
#include "base/declarations.h"

#include <harmap/solver/parameters.h>

namespace harmap
{
  /** Declares the section "Solver". */
  void
  declare(Declarations &list, SolverParameters &parameters);
} // namespace harmap
