#pragma once
#include "base/declarations.h"

#include <harmap/space/parameters.h>

namespace harmap
{
  /** Declares the section "Space". */
  void
  declare(Declarations &list, SpaceParameters &parameters);

  /** Throws InputError for a size or a grading that is out of range. */
  void
  check_space_parameters(SpaceParameters parameters);
} // namespace harmap
