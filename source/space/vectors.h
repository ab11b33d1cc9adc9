#pragma once
#include "space/space.h"

#include <algorithm>
#include <numeric>

namespace harmap
{
  inline double
  dot(const Vector &a, const Vector &b)
  {
    return std::transform_reduce(a.begin(), a.end(), b.begin(), 0.);
  }

  inline double
  norm(const Vector &a)
  {
    return std::sqrt(dot(a, a));
  }

  inline double
  max_norm(const Vector &a)
  {
    return std::accumulate(
      a.begin(), a.end(), 0., [](const double most, const double entry) {
        return std::max(most, std::abs(entry));
      });
  }

  /** a += factor * b. */
  inline void
  add(Vector &a, const double factor, const Vector &b)
  {
    for (std::size_t i = 0; i < a.size(); ++i)
      a[i] += factor * b[i];
  }

  inline Vector
  scaled(const double factor, Vector a)
  {
    for (double &entry : a)
      entry *= factor;
    return a;
  }
} // namespace harmap
