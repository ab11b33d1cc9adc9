#include "space/cells/system_matrix.h"

#include <algorithm>
#include <utility>

namespace harmap
{
  namespace
  {
    /** The columns are sorted. Rank 0 has the fixed rows' ones. */
    std::shared_ptr<const SparseRows::Pattern>
    couplings(const Mesh::Contributions &elements,
              const std::vector<bool> &fixed,
              const Ranks &ranks)
    {
      using Range = std::pair<const unsigned int *, const unsigned int *>;
      std::vector<std::vector<Range>> elements_of(fixed.size());
      const unsigned int *begin = elements.indices.data();
      for (const unsigned int size : elements.sizes)
        {
          for (unsigned int i = 0; i < size; ++i)
            if (!fixed[begin[i]])
              elements_of[begin[i]].emplace_back(begin, begin + size);
          begin += size;
        }

      const auto pattern = std::make_shared<SparseRows::Pattern>();
      std::vector<unsigned int> last_row(fixed.size(), no_index);
      std::vector<int> columns;
      for (unsigned int row = 0; row < fixed.size(); ++row)
        {
          columns.assign(fixed[row] && ranks.rank() == 0 ? 1 : 0, row);
          for (auto [column, end] : elements_of[row])
            for (; column != end; ++column)
              if (std::exchange(last_row[*column], row) != row)
                columns.push_back(*column);
          std::sort(columns.begin(), columns.end());
          pattern->columns.insert(
            pattern->columns.end(), columns.begin(), columns.end());
          pattern->starts.push_back(pattern->columns.size());
        }
      return pattern;
    }
  } // namespace

  SystemMatrix::SystemMatrix(const Mesh::Contributions &elements,
                             std::vector<bool> fixed_rows,
                             const Ranks &ranks)
    : ranks(ranks)
    , fixed(std::move(fixed_rows))
    , rows(couplings(elements, fixed, ranks))
    , places(fixed.size())
  {}

  void
  SystemMatrix::clear()
  {
    std::fill(rows.values.begin(), rows.values.end(), 0);
    if (ranks.rank() == 0)
      for (std::size_t row = 0; row < places.size(); ++row)
        if (fixed[row])
          rows.values[rows.pattern->starts[row]] = 1;
  }

  void
  SystemMatrix::add(const Mesh::Contributions &elements)
  {
    const auto &[starts, columns] = *rows.pattern;
    const unsigned int *indices = elements.indices.data();
    const double *values = elements.values.data();
    for (const unsigned int size : elements.sizes)
      {
        for (unsigned int i = 0; i < size; ++i, values += size)
          if (const unsigned int row = indices[i]; !fixed[row])
            {
              for (int k = starts[row], end = starts[row + 1]; k < end; ++k)
                places[columns[k]] = k;
              for (unsigned int j = 0; j < size; ++j)
                rows.values[places[indices[j]]] += values[j];
            }
        indices += size;
      }
  }

  Vector
  SystemMatrix::multiply(const Vector &x, const bool transposed) const
  {
    const auto &[starts, columns] = *rows.pattern;
    const std::size_t n = x.size() / places.size();
    Vector y(x.size());
    for (std::size_t row = 0; row < places.size(); ++row)
      for (std::size_t c = 0; c < n; ++c)
        {
          double product = 0;
          for (int k = starts[row]; k < starts[row + 1]; ++k)
            if (transposed)
              y[columns[k] * n + c] += rows.values[k] * x[row * n + c];
            else
              product += rows.values[k] * x[columns[k] * n + c];
          y[row * n + c] += product;
        }
    ranks.sum(y);
    return y;
  }
} // namespace harmap
