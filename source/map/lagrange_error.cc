#include "map/lagrange_error.h"

#include "base/parallel.h"
#include "map/weighted_patches.h"

#include <algorithm>

namespace harmap
{
  namespace
  {
    /** Row k has the Lagrange polynomials of the nodes 0, ..., order at k / 2.
     */
    std::vector<std::vector<double>>
    lagrange_values(const unsigned int order)
    {
      std::vector values(2 * order + 1, std::vector<double>(order + 1, 1.));
      for (unsigned int k = 0; k < values.size(); ++k)
        for (unsigned int i = 0; i <= order; ++i)
          for (unsigned int j = 0; j <= order; ++j)
            if (j != i)
              values[k][i] *= (k / 2. - j) / (1. * i - j);
      return values;
    }

    double
    error_on_cell(const WeightedPatch &nurbs,
                  const std::array<unsigned int, 2> spans,
                  const std::vector<std::vector<double>> &lagrange)
    {
      const std::size_t n = lagrange.size();
      const double *u = &nurbs.patch.bases[0].knots[spans[0]],
                   *v = &nurbs.patch.bases[1].knots[spans[1]];
      std::vector<Point> x;
      for (std::size_t j = 0; j < n; ++j)
        for (std::size_t i = 0; i < n; ++i)
          x.push_back(evaluate(nurbs,
                               spans,
                               {u[0] + (u[1] - u[0]) * i / (n - 1),
                                v[0] + (v[1] - v[0]) * j / (n - 1)},
                               0)
                        .value);
      double error = 0;
      for (std::size_t k = 0; k < x.size(); ++k)
        {
          Point gap;
          for (std::size_t j = 0; j < n; j += 2)
            for (std::size_t i = 0; i < n; i += 2)
              gap += lagrange[k % n][i / 2] * lagrange[k / n][j / 2] *
                     (x[j * n + i] - x[k]);
          error = std::max(error, norm(gap));
        }
      return error;
    }
  } // namespace

  double
  lagrange_error(const Map &map)
  {
    double error = 0;
    for (std::size_t k = 0; k < map.patches().size(); ++k)
      if (const WeightedPatch nurbs = weighted_patch(map, k);
          nurbs.is_rational())
        {
          const std::array<KnotVector, 2> &bases = nurbs.patch.bases;
          const auto lagrange =
            lagrange_values(std::max(bases[0].degree, bases[1].degree));
          const std::vector<unsigned int> columns = spans(bases[0]),
                                          rows = spans(bases[1]);
          std::vector<double> errors(rows.size());
          parallel_for(rows.size(), [&](const std::size_t j) {
            for (const unsigned int column : columns)
              errors[j] = std::max(
                errors[j], error_on_cell(nurbs, {column, rows[j]}, lagrange));
          });
          error =
            std::max(error, *std::max_element(errors.begin(), errors.end()));
        }
    return error;
  }
} // namespace harmap
