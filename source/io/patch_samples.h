#pragma once
#include "spline/nurbs.h"

#include <functional>

namespace harmap
{
  /** A patch's point and Jacobian. */
  struct Sample
  {
    Point point, du, dv;

    double
    det() const
    {
      return cross(du, dv);
    }

    double
    scaled_jacobian() const
    {
      return det() / std::max(norm(du) * norm(dv), 1e-300);
    }
  };

  /** Evaluates a patch on the grid of two lists of parameters, row by row on
   * this process's threads. The index counts along u first. */
  void
  sample_patch(
    const WeightedPatch &nurbs,
    const std::vector<double> &us,
    const std::vector<double> &vs,
    const std::function<void(std::size_t index, const Sample &)> &visit);

} // namespace harmap
