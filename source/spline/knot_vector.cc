#include "spline/knot_vector.h"

#include <algorithm>
#include <numeric>

namespace harmap
{
  KnotVector
  uniform_knots(const unsigned int degree, const unsigned int n_spans)
  {
    KnotVector basis{degree, std::vector<double>(degree, 0.)};
    for (unsigned int i = 0; i <= n_spans; ++i)
      basis.knots.push_back(static_cast<double>(i) / n_spans);
    basis.knots.insert(basis.knots.end(), degree, 1.);
    return basis;
  }

  std::vector<double>
  breaks(const KnotVector &basis)
  {
    std::vector<double> distinct(basis.knots.begin() + basis.degree,
                                 basis.knots.end() - basis.degree);
    distinct.erase(std::unique(distinct.begin(), distinct.end()),
                   distinct.end());
    return distinct;
  }

  std::vector<double>
  subdivided(const std::vector<double> &breaks,
             const std::size_t first,
             const std::size_t last,
             const unsigned int n)
  {
    std::vector<double> points;
    for (std::size_t k = first; k < last; ++k)
      for (unsigned int i = 0; i < n; ++i)
        points.push_back(breaks[k] + (breaks[k + 1] - breaks[k]) * i / n);
    points.push_back(breaks[last]);
    return points;
  }

  std::vector<unsigned int>
  spans(const KnotVector &basis)
  {
    std::vector<unsigned int> indices;
    for (unsigned int k = basis.degree; k < basis.n_functions(); ++k)
      if (basis.knots[k] < basis.knots[k + 1])
        indices.push_back(k);
    return indices;
  }

  unsigned int
  find_span(const KnotVector &basis, const double t)
  {
    const auto first = basis.knots.begin() + basis.degree,
               last = basis.knots.begin() + basis.n_functions();
    const auto above =
      t < basis.back() ?
        std::upper_bound(first, last, std::max(t, basis.front())) :
        std::lower_bound(first, last, basis.back());
    return above - basis.knots.begin() - 1;
  }

  unsigned int
  multiplicity(const KnotVector &basis, const double t)
  {
    const auto [first, last] =
      std::equal_range(basis.knots.begin(), basis.knots.end(), t);
    return last - first;
  }

  BasisValues
  basis_values(const KnotVector &basis,
               const unsigned int span,
               const double t,
               const unsigned int n_derivatives)
  {
    const unsigned int p = basis.degree;
    const double *knots = basis.knots.data() + span + 1;
    BasisValues result;
    result.first = span - p;
    auto &d = result.derivatives;
    d[0][0] = 1;
    d[1][0] = d[2][0] = 0;

    // Raises the degree to q. The k-th derivative at degree q is a difference
    // of the (k - 1)-th at degree q - 1, so the highest goes first.
    for (unsigned int q = 1; q <= p; ++q)
      for (unsigned int k = n_derivatives + 1; k-- > 0;)
        {
          double carried = 0;
          for (unsigned int i = 0; i < q; ++i)
            {
              const double right = knots[i], left = *(knots + i - q);
              const double share = d[k == 0 ? 0 : k - 1][i] / (right - left);
              d[k][i] = carried + (k == 0 ? right - t : -1. * q) * share;
              carried = (k == 0 ? t - left : 1. * q) * share;
            }
          d[k][q] = carried;
        }
    return result;
  }

  std::vector<double>
  greville_points(const KnotVector &basis)
  {
    std::vector<double> points(basis.n_functions());
    for (unsigned int i = 0; i < points.size(); ++i)
      {
        const auto first = basis.knots.begin() + i + 1,
                   last = first + basis.degree;
        points[i] = std::clamp(
          std::accumulate(first, last, 0.) / basis.degree, *first, *(last - 1));
      }
    return points;
  }

  KnotVector
  with_knots(const KnotVector &basis, const std::vector<double> &knots)
  {
    KnotVector finer = basis;
    finer.knots.insert(finer.knots.end(), knots.begin(), knots.end());
    std::sort(finer.knots.begin(), finer.knots.end());
    return finer;
  }

  KnotVector
  bisected(const KnotVector &basis)
  {
    std::vector<double> middles;
    for (const unsigned int k : spans(basis))
      middles.push_back((basis.knots[k] + basis.knots[k + 1]) / 2);
    return with_knots(basis, middles);
  }

  KnotVector
  reversed(const KnotVector &basis)
  {
    KnotVector mirror{basis.degree, {basis.knots.rbegin(), basis.knots.rend()}};
    for (double &t : mirror.knots)
      t = t == basis.front() ? basis.back() :
          t == basis.back()  ? basis.front() :
                               basis.front() + basis.back() - t;
    return mirror;
  }
} // namespace harmap
