#include "spline/knot_insertion.h"

#include "base/assert.h"

#include <algorithm>

namespace harmap
{
  std::array<double, max_degree + 1>
  blossom(const KnotVector &basis,
          const unsigned int span,
          const double *arguments)
  {
    const double *knots = basis.knots.data() + span + 1;
    std::array<double, max_degree + 1> weights{1};
    for (unsigned int q = 1; q <= basis.degree; ++q)
      {
        const double t = arguments[q - 1];
        double carried = 0;
        for (unsigned int i = 0; i < q; ++i)
          {
            const double right = knots[i], left = *(knots + i - q),
                         weight = weights[i];
            weights[i] = carried + (right - t) / (right - left) * weight;
            carried = (t - left) / (right - left) * weight;
          }
        weights[q] = carried;
      }
    return weights;
  }

  std::vector<double>
  bezier_extraction(const KnotVector &basis, const unsigned int span)
  {
    const unsigned int n = basis.degree + 1;
    std::vector<double> matrix(n * n), arguments(n, basis.knots[span]);
    for (unsigned int i = 0; i < n; ++i)
      {
        std::copy_n(
          blossom(basis, span, arguments.data()).begin(), n, &matrix[i * n]);
        arguments[i] = basis.knots[span + 1];
      }
    return matrix;
  }

  KnotInsertion::KnotInsertion(const KnotVector &coarse, const KnotVector &fine)
    : width(coarse.degree + 1)
  {
    Assert(coarse.degree == fine.degree,
           ExcMessage("Knot insertion keeps the degree."));
    for (unsigned int i = 0; i < fine.n_functions(); ++i)
      {
        // The middle of the first span under the function, which round-off in
        // the knots cannot move to another coarse span.
        const unsigned int k = find_span(fine, fine.knots[i]);
        const unsigned int span =
          find_span(coarse, (fine.knots[k] + fine.knots[k + 1]) / 2);
        const auto row = blossom(coarse, span, &fine.knots[i + 1]);
        first.push_back(span - coarse.degree);
        weights.insert(weights.end(), row.begin(), row.begin() + width);
      }
  }

  Curve
  refined(const Curve &curve, const KnotVector &fine)
  {
    const KnotInsertion insertion(curve.basis, fine);
    const bool rational = !curve.weights.empty();
    Curve result{fine, {}};
    for (unsigned int i = 0; i < fine.n_functions(); ++i)
      {
        Point sum;
        double total = 0;
        for (unsigned int j = 0; j < insertion.width; ++j)
          {
            const unsigned int c = insertion.first[i] + j;
            const double weight = insertion.weights[i * insertion.width + j] *
                                  (rational ? curve.weights[c] : 1.);
            sum += weight * curve.points[c];
            total += weight;
          }
        result.points.push_back(rational ? sum / total : sum);
        if (rational)
          result.weights.push_back(total);
      }
    return result;
  }

  Patch
  refined(const Patch &patch, const std::array<KnotVector, 2> &fine)
  {
    const KnotInsertion u(patch.bases[0], fine[0]), v(patch.bases[1], fine[1]);
    const std::size_t m = patch.bases[0].n_functions(),
                      n = fine[0].n_functions();
    Patch result{fine, std::vector<Point>(n * fine[1].n_functions())};
    std::vector<Point> row(m);
    for (std::size_t j = 0; j < v.first.size(); ++j)
      {
        std::fill(row.begin(), row.end(), Point());
        for (unsigned int b = 0; b < v.width; ++b)
          for (std::size_t i = 0; i < m; ++i)
            row[i] += v.weights[j * v.width + b] *
                      patch.points[(v.first[j] + b) * m + i];
        for (std::size_t i = 0; i < n; ++i)
          for (unsigned int a = 0; a < u.width; ++a)
            result.points[j * n + i] +=
              u.weights[i * u.width + a] * row[u.first[i] + a];
      }
    return result;
  }

  Curve
  segment(const Curve &curve, const double begin, const double end)
  {
    Assert(begin < end, ExcMessage("A segment runs forwards."));
    const unsigned int p = curve.basis.degree;
    const std::vector<double> &knots = curve.basis.knots;
    KnotVector basis{p, std::vector<double>(p + 1, begin)};
    basis.knots.insert(basis.knots.end(),
                       std::upper_bound(knots.begin(), knots.end(), begin),
                       std::lower_bound(knots.begin(), knots.end(), end));
    basis.knots.insert(basis.knots.end(), p + 1, end);
    return refined(curve, basis);
  }
} // namespace harmap
