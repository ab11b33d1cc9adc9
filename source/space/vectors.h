#pragma once
#include "space/space.h"

#include <algorithm>
#include <numeric>

namespace harmap
{
  double
  dot(const Vector &a, const Vector &b);

  inline double
  norm(const Vector &a)
  {
    return std::sqrt(dot(a, a));
  }

  double
  max_norm(const Vector &a);

  /** a += factor * b. */
  void
  add(Vector &a, double factor, const Vector &b);

  Vector
  scaled(double factor, Vector a);
} // namespace harmap
