#pragma once
#include "base/text.h"

#include <harmap/exceptions.h>

namespace harmap
{
  /** Throws an InputError that reads "place: the parts". */
  template <typename... Parts>
  [[noreturn]] void
  reject(const std::string &place, const Parts &...parts)
  {
    throw InputError(concat(place, ": ", parts...));
  }
} // namespace harmap
