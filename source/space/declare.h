#pragma once
#include "base/declarations.h"

#include <harmap/space/parameters.h>

namespace harmap
{
  /** Declares the section "Space". */
  void
  declare(Declarations &list, SpaceParameters &parameters);
} // namespace harmap
