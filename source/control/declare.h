#pragma once
#include "base/declarations.h"

#include <harmap/control/parameters.h>

namespace harmap
{
  /** Declares the section "Control". */
  void
  declare(Declarations &list, ControlParameters &parameters);

  inline bool
  is_given(const Diffusivity &field)
  {
    return field.function || !field.expression.empty();
  }

  /** Throws InputError for values that a .prm file could not hold, or that do
   * not go together. */
  void
  check_control_parameters(ControlParameters parameters);
} // namespace harmap
