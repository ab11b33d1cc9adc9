#include "spline/patch.h"

namespace harmap
{
  PatchPoint
  evaluate(const Patch &patch,
           const std::array<unsigned int, 2> spans,
           const Point at,
           const unsigned int n_derivatives)
  {
    const BasisValues u =
      basis_values(patch.bases[0], spans[0], at.x, n_derivatives);
    const BasisValues v =
      basis_values(patch.bases[1], spans[1], at.y, n_derivatives);
    const std::size_t n = patch.bases[0].n_functions();
    // Sums of differences keep the derivatives accurate far from the origin.
    const Point origin = patch.points[v.first * n + u.first];
    Point sums[3][3];
    for (unsigned int j = 0; j <= patch.bases[1].degree; ++j)
      for (unsigned int a = 0; a <= n_derivatives; ++a)
        {
          Point row;
          for (unsigned int i = 0; i <= patch.bases[0].degree; ++i)
            row += u.derivatives[a][i] *
                   (patch.points[(v.first + j) * n + u.first + i] - origin);
          for (unsigned int b = 0; a + b <= n_derivatives; ++b)
            sums[a][b] += v.derivatives[b][j] * row;
        }
    return {origin + sums[0][0],
            sums[1][0],
            sums[0][1],
            sums[2][0],
            sums[1][1],
            sums[0][2]};
  }

  PatchPoint
  evaluate(const Patch &patch, const Point at, const unsigned int n_derivatives)
  {
    return evaluate(
      patch,
      {find_span(patch.bases[0], at.x), find_span(patch.bases[1], at.y)},
      at,
      n_derivatives);
  }

  Point
  point_on_side(const unsigned int side, const double t)
  {
    return side < 2 ? Point(side, t) : Point(t, side - 2);
  }

  std::vector<unsigned int>
  side_indices(const std::array<KnotVector, 2> &bases, const unsigned int side)
  {
    const unsigned int n = bases[0].n_functions(), m = bases[1].n_functions();
    std::vector<unsigned int> indices(side < 2 ? m : n);
    for (unsigned int k = 0; k < indices.size(); ++k)
      indices[k] =
        side < 2 ? k * n + side * (n - 1) : (side - 2) * (m - 1) * n + k;
    return indices;
  }

  Curve
  side_curve(const Patch &patch, const unsigned int side)
  {
    Curve curve{patch.bases[direction_along(side)], {}};
    for (const unsigned int i : side_indices(patch.bases, side))
      curve.points.push_back(patch.points[i]);
    return curve;
  }

  Patch
  bilinear_patch(const std::array<Point, 4> &corners)
  {
    return {{uniform_knots(1, 1), uniform_knots(1, 1)},
            {corners[0], corners[1], corners[3], corners[2]}};
  }

  void
  fill_with_coons(Patch &patch)
  {
    const std::vector<double> us = greville_points(patch.bases[0]),
                              vs = greville_points(patch.bases[1]);
    const std::size_t n = us.size(), m = vs.size();
    const auto at = [&](const std::size_t i, const std::size_t j) -> Point & {
      return patch.points[j * n + i];
    };
    for (std::size_t j = 1; j + 1 < m; ++j)
      for (std::size_t i = 1; i + 1 < n; ++i)
        {
          const auto ruled = [&](const std::size_t row) {
            return (1 - us[i]) * at(0, row) + us[i] * at(n - 1, row);
          };
          at(i, j) = ruled(j) + (1 - vs[j]) * (at(i, 0) - ruled(0)) +
                     vs[j] * (at(i, m - 1) - ruled(m - 1));
        }
  }
} // namespace harmap
