#pragma once
#include <memory>
#include <vector>

namespace harmap
{
  /** One rank's share of a square matrix, as compressed rows. The matrix is the
   * sum of the shares. */
  struct SparseRows
  {
    struct Pattern
    {
      /** For each row, and for the end. */
      std::vector<int> starts = {0};
      std::vector<int> columns = {};
    };

    explicit SparseRows(std::shared_ptr<const Pattern> shared)
      : pattern(std::move(shared))
      , values(pattern->columns.size())
    {}

    int
    n_rows() const
    {
      return pattern->starts.size() - 1;
    }

    /** Calls visit(column, value) for the entries of a row. */
    template <typename Visit>
    void
    for_entries(const int row, const Visit &visit) const
    {
      for (int k = pattern->starts[row]; k < pattern->starts[row + 1]; ++k)
        visit(pattern->columns[k], values[k]);
    }

    std::shared_ptr<const Pattern> pattern;
    std::vector<double> values;
  };
} // namespace harmap
