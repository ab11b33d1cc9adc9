#include "spline/interpolation.h"

#include <algorithm>

namespace harmap
{
  Interpolation::Interpolation(const KnotVector &basis)
    : degree(basis.degree)
    , sites(greville_points(basis))
    , band(sites.size() * (2 * degree + 1))
  {
    const std::size_t n = sites.size();
    for (std::size_t i = 0; i < n; ++i)
      {
        const BasisValues values =
          basis_values(basis, find_span(basis, sites[i]), sites[i], 0);
        for (std::size_t j = values.first; j <= values.first + degree; ++j)
          if (j + degree >= i && j <= i + degree)
            band[index(i, j)] = values.derivatives[0][j - values.first];
      }
    band[index(0, 0)] = band[index(n - 1, n - 1)] = 1;
    for (std::size_t k = 0; k < n; ++k)
      for (std::size_t i = k + 1; i < std::min(n, k + degree + 1); ++i)
        {
          const double factor = band[index(i, k)] /= band[index(k, k)];
          for (std::size_t j = k + 1; j < std::min(n, k + degree + 1); ++j)
            band[index(i, j)] -= factor * band[index(k, j)];
        }
  }

  std::vector<Point>
  Interpolation::solve(std::vector<Point> values) const
  {
    const std::size_t n = sites.size();
    for (std::size_t i = 0; i < n; ++i)
      for (std::size_t j = i - std::min(i, degree); j < i; ++j)
        values[i] -= band[index(i, j)] * values[j];
    for (std::size_t i = n; i-- > 0;)
      {
        for (std::size_t j = i + 1; j < std::min(n, i + degree + 1); ++j)
          values[i] -= band[index(i, j)] * values[j];
        values[i] = values[i] / band[index(i, i)];
      }
    return values;
  }

  std::vector<Point>
  Interpolation::solve_transposed(std::vector<Point> values) const
  {
    const std::size_t n = sites.size();
    for (std::size_t i = 0; i < n; ++i)
      {
        for (std::size_t j = i - std::min(i, degree); j < i; ++j)
          values[i] -= band[index(j, i)] * values[j];
        values[i] = values[i] / band[index(i, i)];
      }
    for (std::size_t i = n; i-- > 0;)
      for (std::size_t j = i + 1; j < std::min(n, i + degree + 1); ++j)
        values[i] -= band[index(j, i)] * values[j];
    return values;
  }

  Curve
  interpolate(const KnotVector &basis,
              const std::function<Point(double)> &function)
  {
    const Interpolation interpolation(basis);
    std::vector<Point> values;
    for (const double t : interpolation.points())
      values.push_back(function(t));
    return {basis, interpolation.solve(std::move(values))};
  }

  Patch
  interpolate(const std::array<KnotVector, 2> &bases,
              const std::function<Point(Point)> &function)
  {
    const Interpolation u(bases[0]), v(bases[1]);
    const std::size_t n = u.points().size(), m = v.points().size();
    Patch patch{bases, {}};
    for (std::size_t j = 0; j < m; ++j)
      {
        std::vector<Point> row(n);
        for (std::size_t i = 0; i < n; ++i)
          row[i] = function({u.points()[i], v.points()[j]});
        row = u.solve(std::move(row));
        patch.points.insert(patch.points.end(), row.begin(), row.end());
      }
    for (std::size_t i = 0; i < n; ++i)
      {
        std::vector<Point> column(m);
        for (std::size_t j = 0; j < m; ++j)
          column[j] = patch.points[j * n + i];
        column = v.solve(std::move(column));
        for (std::size_t j = 0; j < m; ++j)
          patch.points[j * n + i] = column[j];
      }
    return patch;
  }
} // namespace harmap
