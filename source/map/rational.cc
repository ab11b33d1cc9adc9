#include "map/rational.h"

#include "geometry/box_tree.h"
#include "map/bernstein.h"
#include "spline/interpolation.h"
#include "spline/knot_insertion.h"
#include "spline/patch.h"

#include <harmap/exceptions.h>

namespace harmap
{
  namespace
  {
    /** A bound on the relative error of extraction and of three products. */
    constexpr double round_off = 1e-13;

    /** The fit of a quarter circle then has five digits of its area. */
    constexpr unsigned int least_fitted_spans = 8;

    /** The polynomials w x, w y and w. */
    using Homogeneous = std::array<Bernstein, 3>;

    double
    weight(const RationalPatch &given, const std::size_t i)
    {
      return given.weights.empty() ? 1 : given.weights[i];
    }

    /** A cell, moved to the origin and scaled to size one. */
    Homogeneous
    bezier_cell(const RationalPatch &given,
                const unsigned int k,
                const unsigned int l)
    {
      const auto &[u, v] = given.patch.bases;
      const unsigned int m = u.degree + 1, n = v.degree + 1;
      const auto index = [&](const unsigned int c) {
        return (l + 1 - n + c / m) * given.patch.bases[0].n_functions() + k +
               1 - m + c % m;
      };
      Box hull;
      for (unsigned int c = 0; c < m * n; ++c)
        hull.add(given.patch.points[index(c)]);

      const std::vector<double> along_u = bezier_extraction(u, k),
                                along_v = bezier_extraction(v, l);
      Homogeneous cell;
      cell.fill({{m, n}, std::vector<double>(m * n)});
      for (unsigned int c = 0; c < m * n; ++c)
        {
          const Point x = (given.patch.points[index(c)] - hull.centre()) /
                          std::max(hull.size(), 1e-300);
          for (unsigned int b = 0; b < m * n; ++b)
            {
              const double w =
                along_u[b % m * m + c % m] * along_v[b / m * n + c / m] *
                weight(given, index(c)) / weight(given, index(0));
              cell[0].coefficients[b] += w * x.x;
              cell[1].coefficients[b] += w * x.y;
              cell[2].coefficients[b] += w;
            }
        }
      return cell;
    }

    /** The derivative, written in the same degrees. */
    Homogeneous
    derivative(Homogeneous cell, const unsigned int direction)
    {
      const unsigned int stride = direction == 0 ? 1 : cell[0].size[0],
                         p = cell[0].size[direction] - 1;
      for (Bernstein &component : cell)
        {
          const std::vector<double> c = component.coefficients;
          for (unsigned int b = 0; b < c.size(); ++b)
            {
              const unsigned int i = b / stride % (p + 1);
              component.coefficients[b] =
                (i > 0 ? i * (c[b] - c[b - stride]) : 0) +
                (i < p ? (p - i) * (c[b + stride] - c[b]) : 0);
            }
        }
      return cell;
    }

    /** The sign of w^3 det J = det(X, X_u, X_v), with X = (w x, w y, w). */
    Sign
    sign_of_det(const Homogeneous &x)
    {
      const Homogeneous xu = derivative(x, 0), xv = derivative(x, 1);
      const auto minor = [](const Homogeneous &a, const Homogeneous &b) {
        return cross({a[0], a[1]}, {b[0], b[1]});
      };
      Bernstein det = cross({x[2], xu[2]}, {minor(x, xv), minor(xu, xv)});
      const Bernstein zero{x[2].size,
                           std::vector<double>(x[2].coefficients.size())},
        rest = cross({xv[2], zero}, {minor(x, xu), minor(x, xu)});
      for (std::size_t i = 0; i < det.coefficients.size(); ++i)
        det.coefficients[i] += rest.coefficients[i];
      // Each term is a product of three factors of size w, or degree times w.
      return decide_sign(det,
                         round_off * x[2].size[0] * x[2].size[1] *
                           std::pow(x[2].largest_magnitude(), 3));
    }
  } // namespace

  Certificate
  certify_rational(const std::vector<RationalPatch> &patches)
  {
    Certificate certificate;
    for (unsigned int p = 0; p < patches.size(); ++p)
      {
        const auto &[u, v] = patches[p].patch.bases;
        if (3 * std::max(u.degree, v.degree) > 2 * max_degree)
          throw InputError(
            patches[p].name +
            ": check takes NURBS maps up to degree 10. Lower the degree.");
        for (const unsigned int l : spans(v))
          for (const unsigned int k : spans(u))
            if (const Sign sign = sign_of_det(bezier_cell(patches[p], k, l));
                sign.verdict != Certificate::Verdict::valid)
              {
                certificate.verdict =
                  std::max(certificate.verdict, sign.verdict);
                certificate.faults.push_back(
                  {p,
                   {u.knots[k] + sign.at.x * (u.knots[k + 1] - u.knots[k]),
                    v.knots[l] + sign.at.y * (v.knots[l + 1] - v.knots[l])},
                   sign.verdict});
              }
      }
    std::stable_sort(
      certificate.faults.begin(),
      certificate.faults.end(),
      [](const auto &a, const auto &b) { return a.verdict > b.verdict; });
    return certificate;
  }

  Patch
  polynomial_fit(const RationalPatch &given)
  {
    Patch numerator = given.patch, denominator = given.patch;
    for (std::size_t i = 0; i < numerator.points.size(); ++i)
      {
        numerator.points[i] = weight(given, i) * numerator.points[i];
        denominator.points[i] = {weight(given, i), 0};
      }
    std::array<KnotVector, 2> bases = given.patch.bases;
    for (KnotVector &basis : bases)
      {
        // Two degrees higher with the same smoothness, on enough spans.
        const std::vector<double> knots = breaks(basis);
        basis = with_knots(with_knots(basis, knots), knots);
        basis.degree += 2;
        while (spans(basis).size() < least_fitted_spans)
          basis = bisected(basis);
      }
    return interpolate(bases, [&](const Point at) {
      return evaluate(numerator, at, 0).value /
             evaluate(denominator, at, 0).value.x;
    });
  }
} // namespace harmap
