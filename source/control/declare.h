#pragma once
#include "base/declarations.h"

#include <harmap/control/parameters.h>

namespace harmap
{
  /** Declares the section "Control". */
  void
  declare(Declarations &list, ControlParameters &parameters);
} // namespace harmap
