#include "space/prolongation.h"

#include "base/parallel.h"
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
    constexpr unsigned int points_per_job = 2000;
    unsigned int count = 0, load = points_per_job;
    for (unsigned int patch = 0; patch < fine.n_patches(); ++patch)
      {
        for (unsigned int d = 0; d < 2; ++d)
          insertions.emplace_back(coarse.bases(patch)[d], fine.bases(patch)[d]);
        first_new_dof.push_back(count);
        for (unsigned int j = 0; j < fine.bases(patch)[1].n_functions(); ++j)
          {
            if (load >= points_per_job)
              {
                jobs.emplace_back();
                load = 0;
              }
            if (j == 0 || load == 0)
              jobs.back().push_back({patch, j, j});
            ++jobs.back().back().end;
            load += fine.bases(patch)[0].n_functions();
          }
        count = std::max(
          count,
          *std::max_element(fine.dofs(patch).begin(), fine.dofs(patch).end()) +
            1);
      }
  }

  template <unsigned int n>
  void
  Prolongation::prolong_rows(const Rows &rows,
                             const Vector &coarse_vector,
                             Vector &result) const
  {
    const unsigned int patch = rows.patch;
    const KnotInsertion &u = insertions[2 * patch],
                        &v = insertions[2 * patch + 1];
    const std::size_t m = coarse.bases(patch)[0].n_functions(),
                      length = u.first.size();
    const unsigned int *from = coarse.dofs(patch).data(),
                       *to = fine.dofs(patch).data();
    Vector row(n * m);
    for (std::size_t j = rows.begin; j < rows.end; ++j)
      {
        std::fill(row.begin(), row.end(), 0.);
        for_row(v, j, [&](const std::size_t k, const double weight) {
          for (std::size_t i = 0; i < m; ++i)
            add_scaled<n>(
              weight, &coarse_vector[n * from[k * m + i]], &row[n * i]);
        });
        for (std::size_t i = 0; i < length; ++i)
          if (to[j * length + i] >= first_new_dof[patch])
            {
              std::array<double, n> sum{};
              for_row(u, i, [&](const std::size_t k, const double weight) {
                add_scaled<n>(weight, &row[n * k], sum.data());
              });
              std::copy(
                sum.begin(), sum.end(), &result[n * to[j * length + i]]);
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
      parallel_for(jobs.size(), [&](const std::size_t k) {
        for (const Rows &rows : jobs[k])
          prolong_rows<n()>(rows, coarse_vector, result);
      });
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
