#pragma once
#include "base/declarations.h"

namespace harmap
{

  /** Declares a parameter whose value is a list of names. */
  void
  declare_names(Declarations &declarations,
                const std::string &path,
                std::vector<std::string> &names,
                const std::string &meaning);
} // namespace harmap
