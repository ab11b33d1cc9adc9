#pragma once
#include "base/declarations.h"

#include <harmap/control/parameters.h>

namespace harmap
{
  /** Declares the section "Control". */
  void
  declare(Declarations &list, ControlParameters &parameters);

  /** Throws InputError for values that a .prm file could not hold, or that do
   * not go together. */
  void
  check_control_parameters(ControlParameters parameters);
} // namespace harmap
