#pragma once
#include "base/dual.h"

namespace harmap
{
  /** R(d) = (d + sqrt(4 epsilon^2 + d^2)) / 2, equation (36) of the paper,
   * without cancellation for d < 0. */
  template <typename Number>
  Number
  regularised(const Number &d, const Pack &epsilon)
  {
    const Pack &value = value_of(d), square = 4. * epsilon * epsilon;
    const bool is_unfolded =
      value[0] > 0 && value[1] > 0 && value[2] > 0 && value[3] > 0;
    if (is_unfolded && square.sum() == 0)
      return d;
    const Number root = sqrt(d * d + Number(square));
    if (is_unfolded)
      return 0.5 * (d + root);
    return 0.5 * where_positive(value, d + root, square * (1. / (root - d)));
  }
} // namespace harmap
