#include "space/prolongation.h"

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

  Vector
  Prolongation::apply(const Vector &coarse_vector) const
  {
    const std::size_t n_components = coarse_vector.size() / coarse.n_dofs();
    Vector result(n_components * fine.n_dofs());
    for (unsigned int patch = 0; patch < fine.n_patches(); ++patch)
      {
        const KnotInsertion &u = insertions[2 * patch],
                            &v = insertions[2 * patch + 1];
        const std::size_t m = coarse.bases(patch)[0].n_functions(),
                          n = u.first.size();
        const unsigned int *from = coarse.dofs(patch).data(),
                           *to = fine.dofs(patch).data();
        Vector row(m);
        for (std::size_t j = 0; j < v.first.size(); ++j)
          for (std::size_t c = 0; c < n_components; ++c)
            {
              std::fill(row.begin(), row.end(), 0.);
              for_row(v, j, [&](const std::size_t k, const double weight) {
                for (std::size_t i = 0; i < m; ++i)
                  row[i] +=
                    weight * coarse_vector[from[k * m + i] * n_components + c];
              });
              for (std::size_t i = 0; i < n; ++i)
                {
                  double sum = 0;
                  for_row(u, i, [&](const std::size_t k, const double weight) {
                    sum += weight * row[k];
                  });
                  result[to[j * n + i] * n_components + c] = sum;
                }
            }
      }
    return result;
  }

  Vector
  Prolongation::apply_transposed(const Vector &fine_vector) const
  {
    const std::size_t n_components = fine_vector.size() / fine.n_dofs();
    Vector result(n_components * coarse.n_dofs());
    for (unsigned int patch = 0; patch < fine.n_patches(); ++patch)
      {
        const KnotInsertion &u = insertions[2 * patch],
                            &v = insertions[2 * patch + 1];
        const std::size_t m = coarse.bases(patch)[0].n_functions(),
                          n = u.first.size();
        const unsigned int *to = coarse.dofs(patch).data(),
                           *from = fine.dofs(patch).data();
        Vector row(m);
        for (std::size_t j = 0; j < v.first.size(); ++j)
          for (std::size_t c = 0; c < n_components; ++c)
            {
              std::fill(row.begin(), row.end(), 0.);
              for (std::size_t i = 0; i < n; ++i)
                if (const unsigned int dof = from[j * n + i];
                    dof >= first_new_dof[patch])
                  for_row(u, i, [&](const std::size_t k, const double weight) {
                    row[k] += weight * fine_vector[dof * n_components + c];
                  });
              for_row(v, j, [&](const std::size_t k, const double weight) {
                for (std::size_t i = 0; i < m; ++i)
                  result[to[k * m + i] * n_components + c] += weight * row[i];
              });
            }
      }
    return result;
  }
} // namespace harmap
