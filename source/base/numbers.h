#pragma once

namespace harmap
{
  constexpr double pi = 3.14159265358979323846;

  /** Marks an index that refers to nothing. */
  constexpr unsigned int no_index = static_cast<unsigned int>(-1);
} // namespace harmap
