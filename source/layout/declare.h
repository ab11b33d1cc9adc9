#pragma once
#include "base/declarations.h"

#include <harmap/layout/parameters.h>

namespace harmap
{
  /** Declares the section "Layout". */
  void
  declare(Declarations &list, LayoutParameters &parameters);
} // namespace harmap
