#include "space/prolongation.h"

#include "base/with_constant.h"

#include <algorithm>

namespace harmap
{
  namespace
  {
    /** Calls add(coarse index, weight) for the entries of row i. */
    template <typename Add>
    void
    for_row(const KnotInsertion &matrix, const std::size_t i, const Add &add)
    {
      for (unsigned int k = 0; k < matrix.width; ++k)
        if (const double weight = matrix.weights[i * matrix.width + k];
            weight != 0)
          add(matrix.first[i] + k, weight);
    }

    template <unsigned int n>
    void
    add_scaled(const double weight,
               const double *__restrict from,
               double *__restrict to)
    {
#pragma GCC unroll 4
      for (unsigned int c = 0; c < n; ++c)
        to[c] += weight * from[c];
    }
  } // namespace

  Prolongation::Prolongation(const Space &coarse, const Space &fine)
    : coarse(coarse)
    , fine(fine)
  {
    unsigned int count = 0;
    for (unsigned int patch = 0; patch < fine.n_patches(); ++patch)
      {
        for (unsigned int d = 0; d < 2; ++d)
          insertions.emplace_back(coarse.bases(patch)[d], fine.bases(patch)[d]);
        first_new_dof.push_back(count);
        count = std::max(
          count,
          *std::max_element(fine.dofs(patch).begin(), fine.dofs(patch).end()) +
            1);
      }
  }

  template <unsigned int n>
  void
  Prolongation::prolong_patch(const unsigned int patch,
                              const Vector &coarse_vector,
                              Vector &result) const
  {
    const KnotInsertion &u = insertions[2 * patch],
                        &v = insertions[2 * patch + 1];
    const std::size_t m = coarse.bases(patch)[0].n_functions(),
                      length = u.first.size();
    const unsigned int *from = coarse.dofs(patch).data(),
                       *to = fine.dofs(patch).data();
    Vector row(n * m);
    for (std::size_t j = 0; j < v.first.size(); ++j)
      {
        std::fill(row.begin(), row.end(), 0.);
        for_row(v, j, [&](const std::size_t k, const double weight) {
          for (std::size_t i = 0; i < m; ++i)
            add_scaled<n>(
              weight, &coarse_vector[n * from[k * m + i]], &row[n * i]);
        });
        for (std::size_t i = 0; i < length; ++i)
          {
            std::array<double, n> sum{};
            for_row(u, i, [&](const std::size_t k, const double weight) {
              add_scaled<n>(weight, &row[n * k], sum.data());
            });
            std::copy(sum.begin(), sum.end(), &result[n * to[j * length + i]]);
          }
      }
  }

  template <unsigned int n>
  void
  Prolongation::restrict_patch(const unsigned int patch,
                               const Vector &fine_vector,
                               Vector &result) const
  {
    const KnotInsertion &u = insertions[2 * patch],
                        &v = insertions[2 * patch + 1];
    const std::size_t m = coarse.bases(patch)[0].n_functions(),
                      length = u.first.size();
    const unsigned int *to = coarse.dofs(patch).data(),
                       *from = fine.dofs(patch).data();
    Vector row(n * m);
    for (std::size_t j = 0; j < v.first.size(); ++j)
      {
        std::fill(row.begin(), row.end(), 0.);
        for (std::size_t i = 0; i < length; ++i)
          if (const unsigned int dof = from[j * length + i];
              dof >= first_new_dof[patch])
            for_row(u, i, [&](const std::size_t k, const double weight) {
              add_scaled<n>(weight, &fine_vector[n * dof], &row[n * k]);
            });
        for_row(v, j, [&](const std::size_t k, const double weight) {
          for (std::size_t i = 0; i < m; ++i)
            add_scaled<n>(weight, &row[n * i], &result[n * to[k * m + i]]);
        });
      }
  }

  Vector
  Prolongation::apply(const Vector &coarse_vector) const
  {
    const std::size_t n_components = coarse_vector.size() / coarse.n_dofs();
    Vector result(n_components * fine.n_dofs());
    with_constant<1, 2, 4>(n_components, [&](const auto n) {
      for (unsigned int patch = 0; patch < fine.n_patches(); ++patch)
        prolong_patch<n()>(patch, coarse_vector, result);
    });
    return result;
  }

  Vector
  Prolongation::apply_transposed(const Vector &fine_vector) const
  {
    const std::size_t n_components = fine_vector.size() / fine.n_dofs();
    Vector result(n_components * coarse.n_dofs());
    with_constant<1, 2, 4>(n_components, [&](const auto n) {
      for (unsigned int patch = 0; patch < fine.n_patches(); ++patch)
        restrict_patch<n()>(patch, fine_vector, result);
    });
    return result;
  }
} // namespace harmap
