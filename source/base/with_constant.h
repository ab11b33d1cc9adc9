#pragma once
#include <stdexcept>
#include <type_traits>

namespace harmap
{
  /** Calls a generic function with a run-time value as a compile-time constant
   * out of a list. */
  template <unsigned int... choices, typename Function>
  void
  with_constant(const unsigned int value, const Function &function)
  {
    if (!((value == choices &&
           (function(std::integral_constant<unsigned int, choices>()), true)) ||
          ...))
      throw std::logic_error("No kernel is compiled for this size.");
  }
} // namespace harmap
