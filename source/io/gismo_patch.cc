#include "io/gismo_file.h"
#include "spline/nurbs.h"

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
    return side_curve({patch, weights}, side);
  }

  std::vector<std::vector<double>>
  weights_of(const std::vector<GismoPatch> &patches)
  {
    std::vector<std::vector<double>> weights;
    if (std::any_of(patches.begin(), patches.end(), [](const GismoPatch &a) {
          return !a.weights.empty();
        }))
      for (const GismoPatch &given : patches)
        weights.emplace_back(given.weights)
          .resize(given.patch.points.size(), 1.);
    return weights;
  }
} // namespace harmap
