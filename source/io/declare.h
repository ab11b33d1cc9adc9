#pragma once
#include "base/declarations.h"

#include <harmap/io/parameters.h>

namespace harmap
{
  /** Declares the section "Output". */
  void
  declare(Declarations &list, OutputParameters &parameters);
} // namespace harmap
