#pragma once
#include "base/dual.h"

namespace harmap
{
  /** R(d) = (d + sqrt(4 epsilon^2 + d^2)) / 2, without cancellation for d < 0.
   */
  template <typename Number>
  Number
  regularised(const Number &d, const Pack &epsilon)
  {
    const Pack square = 4. * epsilon * epsilon;
    const Number root = sqrt(d * d + Number(square));
    return 0.5 *
           where_positive(value_of(d), d + root, square * (1. / (root - d)));
  }
} // namespace harmap
