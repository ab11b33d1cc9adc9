#include "map/determinant.h"

#include "spline/knot_insertion.h"

#include <algorithm>
#include <limits>

namespace harmap
{
  namespace
  {
    /** Twice the relative error of one operation. */
    constexpr double epsilon = std::numeric_limits<double>::epsilon();
    /** With slopes below this and a patch of size one, nothing overflows. */
    constexpr double steepest_slope = 1e40;
    /** More than all that underflow can lose. */
    constexpr double underflow = 1e-150;

    Point
    absolute(const Point a)
    {
      return {std::abs(a.x), std::abs(a.y)};
    }

    Point
    larger(const Point a, const Point b)
    {
      return {std::max(a.x, b.x), std::max(a.y, b.y)};
    }

    /** The sum of the absolute values of the two terms of a x b. */
    double
    cross_magnitude(const Point a, const Point b)
    {
      return std::abs(a.x * b.y) + std::abs(a.y * b.x);
    }

    /** Bounds on the coordinates of vectors in a skew frame: a x across is the
     * part along the frame's first vector, and along x a the part across. */
    struct Hull
    {
      Point along, across;
      double least_along = std::numeric_limits<double>::infinity();
      double most_along = 0;
      double most_across = 0;
      Point magnitude = {};

      void
      add(const Point a)
      {
        const double part = cross(a, across);
        least_along = std::min(least_along, part);
        most_along = std::max(most_along, part);
        most_across = std::max(most_across, std::abs(cross(along, a)));
        magnitude = larger(magnitude, absolute(a));
      }

      /** A vector has had four roundings, and a cross product adds two. */
      void
      allow_for_round_off()
      {
        const double error = 8 * epsilon * cross_magnitude(magnitude, across);
        least_along -= error + underflow;
        most_along += error;
        most_across +=
          8 * epsilon * cross_magnitude(magnitude, along) + underflow;
      }
    };
  } // namespace

  Determinant::Axis::Axis(const KnotVector &basis)
    : spans(harmap::spans(basis))
  {
    const unsigned int p = basis.degree;
    const std::vector<double> &t = basis.knots;
    for (unsigned int i = 0; i + 1 < basis.n_functions(); ++i)
      {
        // A slope of zero leaves the cells around it to the full test.
        const double slope =
          (basis.back() - basis.front()) / (t[i + p + 1] - t[i + 1]);
        slopes.push_back(slope < steepest_slope ? slope : 0);
      }

    const KnotVector lower{p - 1, {t.begin() + 1, t.end() - 1}};
    for (const unsigned int k : spans)
      {
        values.push_back(bezier_extraction(basis, k));
        derivatives.push_back(bezier_extraction(lower, k - 1));
        for (unsigned int i = 0; i < p; ++i)
          for (unsigned int j = 0; j < p; ++j)
            derivatives.back()[i * p + j] *=
              (t[k + 1] - t[k]) / (t[k + j + 1] - t[k + j + 1 - p]);
      }
  }

  Determinant::Determinant(const WeightedPatch &nurbs)
    : patch(nurbs.patch)
  {
    if (nurbs.is_rational())
      {
        weights = nurbs.weights;
        const int exponent =
          std::ilogb(*std::max_element(weights.begin(), weights.end()));
        for (double &w : weights)
          {
            finite = finite && w > 0 && std::isfinite(w);
            w = finite ? std::ldexp(w, -exponent) : w;
          }
      }

    Point extent;
    for (const Point point : patch.points)
      {
        const Point offset = absolute(point - patch.points[0]);
        finite = finite && std::isfinite(2 * (offset.x + offset.y));
        extent = larger(extent, offset);
      }
    for (const KnotVector &basis : patch.bases)
      {
        for (const double t : basis.knots)
          finite = finite && std::isfinite(2 * t);
        finite = finite && basis.front() < basis.back() &&
                 std::is_sorted(basis.knots.begin(), basis.knots.end());
      }
    if (!finite)
      return;
    scale = std::ldexp(1., -std::ilogb(std::max({extent.x, extent.y, 1e-300})));
    axes = {Axis(patch.bases[0]), Axis(patch.bases[1])};
  }

  inline Point
  Determinant::difference(const unsigned int direction,
                          const unsigned int i,
                          const unsigned int j) const
  {
    const std::size_t n = axes[0].slopes.size() + 1;
    const Point *point = &patch.points[j * n + i];
    return scale * (point[direction == 0 ? 1 : n] - point[0]);
  }

  template <typename Visitor>
  void
  Determinant::for_control_vectors(const unsigned int direction,
                                   const CellBlock &block,
                                   const Visitor &visit) const
  {
    std::array<unsigned int, 2> first, end;
    for (const unsigned int d : {0, 1})
      {
        first[d] = axes[d].spans[block.begin[d]] - patch.bases[d].degree;
        end[d] = axes[d].spans[block.end[d] - 1] + (d == direction ? 0 : 1);
      }
    for (unsigned int j = first[1]; j < end[1]; ++j)
      for (unsigned int i = first[0]; i < end[0]; ++i)
        visit(axes[direction].slopes[direction == 0 ? i : j] *
              difference(direction, i, j));
  }

  bool
  Determinant::is_clearly_positive(const CellBlock &block) const
  {
    if (!weights.empty())
      return false;
    std::array<unsigned int, 2> middle;
    for (const unsigned int d : {0, 1})
      middle[d] = (axes[d].spans[block.begin[d]] - patch.bases[d].degree +
                   axes[d].spans[block.end[d] - 1] - 1) /
                  2;
    const Point e = axes[0].slopes[middle[0]] *
                    difference(0, middle[0], middle[1]),
                f = axes[1].slopes[middle[1]] *
                    difference(1, middle[0], middle[1]);

    // (a x b)(e x f) = (a x f)(e x b) - (e x a)(b x f), and e is one of the a,
    // so e x f is positive if all a x f are.
    Hull u{e, f}, v{f, -e};
    for_control_vectors(0, block, [&](const Point a) { u.add(a); });
    for_control_vectors(1, block, [&](const Point b) { v.add(b); });
    u.allow_for_round_off();
    v.allow_for_round_off();
    const double skew = u.most_across * v.most_across,
                 least = u.least_along * v.least_along - skew,
                 most = u.most_along * v.most_along + skew;
    return u.least_along > 0 && v.least_along > 0 &&
           least > 10 * relative_zero * most + underflow;
  }

  template <typename Terms>
  BernsteinField
  Determinant::on_cell(const unsigned int direction,
                       const std::array<unsigned int, 2> cell,
                       const Terms &term,
                       Point &magnitude) const
  {
    std::array<unsigned int, 2> first, size;
    std::array<const double *, 2> extraction;
    for (const unsigned int d : {0, 1})
      {
        first[d] = axes[d].spans[cell[d]] - patch.bases[d].degree;
        size[d] = patch.bases[d].degree + (d == direction ? 0 : 1);
        extraction[d] =
          (d == direction ? axes[d].derivatives : axes[d].values)[cell[d]]
            .data();
      }
    const auto [m, n] = size;

    std::vector<Point> rows(m * n), row_magnitudes(m * n);
    for (unsigned int j = 0; j < n; ++j)
      for (unsigned int k = 0; k < m; ++k)
        {
          const Term step = term(first[0] + k, first[1] + j);
          for (unsigned int i = 0; i < m; ++i)
            {
              rows[j * m + i] += extraction[0][i * m + k] * step.value;
              row_magnitudes[j * m + i] +=
                extraction[0][i * m + k] * step.magnitude;
            }
        }

    BernsteinField field;
    field.fill({size, std::vector<double>(m * n)});
    for (unsigned int j = 0; j < n; ++j)
      for (unsigned int i = 0; i < m; ++i)
        {
          Point sum, bound;
          for (unsigned int k = 0; k < n; ++k)
            {
              sum += extraction[1][j * n + k] * rows[k * m + i];
              bound += extraction[1][j * n + k] * row_magnitudes[k * m + i];
            }
          field[0].coefficients[j * m + i] = sum.x;
          field[1].coefficients[j * m + i] = sum.y;
          magnitude = larger(magnitude, bound);
        }
    return field;
  }

  Sign
  Determinant::polynomial_sign(const std::array<unsigned int, 2> cell) const
  {
    // All weights are sums of products of non-negative numbers. So a term of a
    // derivative's coefficient has had at most 6 (p + q) + 8 roundings, and the
    // product, a convex combination, adds (p + 1)(q + 1) + 8.
    const unsigned int p = patch.bases[0].degree, q = patch.bases[1].degree,
                       roundings = 12 * (p + q) + (p + 1) * (q + 1) + 24;
    const auto derivative = [&](const unsigned int d, Point &magnitude) {
      const auto step = [&](const unsigned int i, const unsigned int j) {
        const Point a = difference(d, i, j);
        return Term{a, absolute(a)};
      };
      return on_cell(d, cell, step, magnitude);
    };
    Point u, v;
    Bernstein det = cross(derivative(0, u), derivative(1, v));
    return decide_sign(std::move(det),
                       roundings * epsilon * cross_magnitude(u, v) + underflow);
  }

  Sign
  Determinant::rational_sign(const std::array<unsigned int, 2> cell) const
  {
    const unsigned int p = patch.bases[0].degree, q = patch.bases[1].degree;
    const std::size_t n = patch.bases[0].n_functions();
    const Point origin = patch.points[(axes[1].spans[cell[1]] - q / 2) * n +
                                      axes[0].spans[cell[0]] - p / 2];

    // The fields y = w (x - origin) and w: by u, by v, and themselves.
    std::array<BernsteinField, 3> y;
    std::array<Bernstein, 3> w;
    std::array<Point, 3> y_size, w_size;
    for (const unsigned int d : {0U, 1U, itself})
      {
        const std::size_t next = d == 0 ? 1 : n;
        const auto of_w = [&](const unsigned int i, const unsigned int j) {
          const std::size_t c = j * n + i;
          const Point a(
            d == itself ? weights[c] : weights[c + next] - weights[c], 0);
          return Term{a, absolute(a)};
        };
        const auto of_y = [&](const unsigned int i, const unsigned int j) {
          const std::size_t c = j * n + i;
          const Point a = of_w(i, j).value.x *
                          (scale * (patch.points[c] - origin)),
                      b = d == itself ? Point() :
                                        weights[c + next] * difference(d, i, j);
          return Term{a + b, absolute(a) + absolute(b)};
        };
        y[d] = on_cell(d, cell, of_y, y_size[d]);
        w[d] = std::move(on_cell(d, cell, of_w, w_size[d])[0]);
      }

    // w^3 det J = w (y_u x y_v) + w_u (y_v x y) + w_v (y x y_u).
    Bernstein det;
    double magnitude = 0;
    for (unsigned int d = 0; d < 3; ++d)
      {
        const unsigned int a = (d + 1) % 3, b = (d + 2) % 3;
        Bernstein term = product(w[d], cross(y[a], y[b]));
        for (std::size_t i = 0; i < det.coefficients.size(); ++i)
          term.coefficients[i] += det.coefficients[i];
        det = std::move(term);
        magnitude += w_size[d].x * cross_magnitude(y_size[a], y_size[b]);
      }
    // As above, with three factors of up to four more roundings, and two
    // products.
    const unsigned int roundings = 18 * (p + q) + 2 * (p + 1) * (q + 1) + 56;
    return decide_sign(std::move(det),
                       roundings * epsilon * magnitude + underflow);
  }

  Sign
  Determinant::sign(const std::array<unsigned int, 2> cell) const
  {
    Sign sign = weights.empty() ? polynomial_sign(cell) : rational_sign(cell);
    for (const unsigned int d : {0, 1})
      {
        const double *t = &patch.bases[d].knots[axes[d].spans[cell[d]]];
        sign.at[d] = (1 - sign.at[d]) * t[0] + sign.at[d] * t[1];
      }
    return sign;
  }
} // namespace harmap
