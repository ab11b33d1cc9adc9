#pragma once
#include "base/parallel.h"

#include <algorithm>

namespace harmap
{
  /** Cuts n items into batches of a size, and runs job(begin, end) for each on
   * this process's threads. */
  template <typename Job>
  void
  in_batches(const std::size_t n, const std::size_t size, const Job &job)
  {
    parallel_for((n + size - 1) / size, [&](const std::size_t k) {
      job(k * size, std::min(n, (k + 1) * size));
    });
  }
} // namespace harmap
