#pragma once
#include "base/declarations.h"

#include <harmap/parameters.h>

namespace harmap
{
  /** Every parameter, section by section, bound to @p parameters. */
  Declarations
  all_declarations(Parameters &parameters);

  /** Parses a value, and puts the parameter's name before any error. */
  void
  assign(const Declarations::Entry &entry, const std::string &value);
} // namespace harmap
