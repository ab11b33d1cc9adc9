#include "spline/nurbs.h"

#include "spline/knot_insertion.h"

#include <algorithm>

namespace harmap
{
  namespace
  {
    const std::vector<double> no_weights;
  } // namespace

  WeightedPatch::WeightedPatch(const Patch &patch)
    : WeightedPatch(patch, no_weights)
  {}

  bool
  WeightedPatch::is_rational() const
  {
    return std::adjacent_find(weights.begin(),
                              weights.end(),
                              std::not_equal_to<>()) != weights.end();
  }

  PatchPoint
  evaluate(const WeightedPatch &nurbs,
           const std::array<unsigned int, 2> spans,
           const Point at,
           const unsigned int n_derivatives)
  {
    const Patch &patch = nurbs.patch;
    if (nurbs.weights.empty())
      return evaluate(patch, spans, at, n_derivatives);
    const BasisValues u =
      basis_values(patch.bases[0], spans[0], at.x, n_derivatives);
    const BasisValues v =
      basis_values(patch.bases[1], spans[1], at.y, n_derivatives);
    const std::size_t n = patch.bases[0].n_functions();
    // Sums of differences keep the derivatives accurate far from the origin.
    const Point origin = patch.points[v.first * n + u.first];
    // The derivatives of w (x - origin) and of w, by their orders in u and v.
    Point y[3][3];
    double w[3][3] = {};
    for (unsigned int j = 0; j <= patch.bases[1].degree; ++j)
      for (unsigned int a = 0; a <= n_derivatives; ++a)
        {
          Point row;
          double row_weight = 0;
          for (unsigned int i = 0; i <= patch.bases[0].degree; ++i)
            {
              const std::size_t c = (v.first + j) * n + u.first + i;
              const double share = u.derivatives[a][i] * nurbs.weights[c];
              row += share * (patch.points[c] - origin);
              row_weight += share;
            }
          for (unsigned int b = 0; a + b <= n_derivatives; ++b)
            {
              y[a][b] += v.derivatives[b][j] * row;
              w[a][b] += v.derivatives[b][j] * row_weight;
            }
        }

    // Leibniz' rule for y = w x, solved for the derivatives of x.
    const Point x = y[0][0] / w[0][0];
    PatchPoint result{origin + x, {}, {}, {}, {}, {}};
    if (n_derivatives > 0)
      {
        result.du = (y[1][0] - w[1][0] * x) / w[0][0];
        result.dv = (y[0][1] - w[0][1] * x) / w[0][0];
      }
    if (n_derivatives > 1)
      {
        const Point du = result.du, dv = result.dv;
        result.duu = (y[2][0] - w[2][0] * x - 2 * w[1][0] * du) / w[0][0];
        result.duv =
          (y[1][1] - w[1][1] * x - w[1][0] * dv - w[0][1] * du) / w[0][0];
        result.dvv = (y[0][2] - w[0][2] * x - 2 * w[0][1] * dv) / w[0][0];
      }
    return result;
  }

  PatchPoint
  evaluate(const WeightedPatch &nurbs,
           const Point at,
           const unsigned int n_derivatives)
  {
    const auto &[u, v] = nurbs.patch.bases;
    return evaluate(
      nurbs, {find_span(u, at.x), find_span(v, at.y)}, at, n_derivatives);
  }

  Curve
  side_curve(const WeightedPatch &nurbs, const unsigned int side)
  {
    Curve curve = side_curve(nurbs.patch, side);
    if (!nurbs.weights.empty())
      for (const unsigned int i : side_indices(nurbs.patch.bases, side))
        curve.weights.push_back(nurbs.weights[i]);
    return curve;
  }

  Patch
  numerator(const WeightedPatch &nurbs, const Point origin)
  {
    Patch result = nurbs.patch;
    for (std::size_t i = 0; i < result.points.size(); ++i)
      result.points[i] = nurbs.weight(i) * (result.points[i] - origin);
    return result;
  }

  Patch
  denominator(const WeightedPatch &nurbs)
  {
    Patch result = nurbs.patch;
    for (std::size_t i = 0; i < result.points.size(); ++i)
      result.points[i] = {nurbs.weight(i), 0};
    return result;
  }

  NurbsPatch
  refined(const WeightedPatch &nurbs, const std::array<KnotVector, 2> &fine)
  {
    if (nurbs.weights.empty())
      return {refined(nurbs.patch, fine)};
    NurbsPatch result{refined(numerator(nurbs, {}), fine)};
    for (const Point w : refined(denominator(nurbs), fine).points)
      {
        Point &point = result.patch.points[result.weights.size()];
        point = point / w.x;
        result.weights.push_back(w.x);
      }
    return result;
  }
} // namespace harmap
