#include "io/gismo_file.h"
#include "spline/patch.h"

#include <algorithm>

namespace harmap
{
  void
  GismoPatch::turn_over()
  {
    const std::size_t n = patch.bases[0].n_functions();
    const auto reverse_rows = [n](auto &values) {
      for (auto row = values.begin(); row != values.end(); row += n)
        std::reverse(row, row + n);
    };
    reverse_rows(patch.points);
    reverse_rows(weights);
    is_turned = !is_turned;
    patch.bases[0] = reversed(patch.bases[0]);
  }

  Curve
  GismoPatch::side(const unsigned int side) const
  {
    Curve curve = side_curve(patch, side);
    if (!weights.empty())
      for (const unsigned int i : side_indices(patch.bases, side))
        curve.weights.push_back(weights[i]);
    return curve;
  }
} // namespace harmap
