#include "solver/linear/factorisation.h"

#include <numeric>

namespace harmap
{
  namespace
  {
    /** Calls take(row, column, value) for this rank's entries, row by row. */
    template <typename Take>
    void
    for_entries(const SplitMatrix &matrix, const Take &take)
    {
      for (const BlockRows *part : matrix.rows())
        for (unsigned int n = part->block_size, i = n * part->owned.begin;
             i < n * part->owned.end;
             ++i)
          {
            const unsigned int row = part->local_row[i / n];
            for (std::size_t k = part->starts[row]; k < part->starts[row + 1];
                 ++k)
              for (unsigned int c = 0; c < n; ++c)
                take(
                  i, part->columns[k] * n + c, part->block(k)[i % n * n + c]);
          }
    }

    void
    copy_values(const SplitMatrix &matrix, SparseRows &rows)
    {
      auto next = rows.values.begin();
      for_entries(matrix,
                  [&](int, int, const double value) { *next++ = value; });
    }

    SparseRows
    copy_of(const SplitMatrix &matrix)
    {
      auto pattern = std::make_shared<SparseRows::Pattern>();
      std::vector<int> &starts = pattern->starts;
      starts.resize(matrix.size() + 1);
      for_entries(matrix, [&](const int row, const int column, double) {
        ++starts[row + 1];
        pattern->columns.push_back(column);
      });
      std::partial_sum(starts.begin(), starts.end(), starts.begin());
      SparseRows rows(std::move(pattern));
      copy_values(matrix, rows);
      return rows;
    }
  } // namespace

  Factorisation::Factorisation(const SplitMatrix &matrix)
    : source(matrix)
    , copy(copy_of(matrix))
    , solver(copy, matrix.ranks())
  {}

  void
  Factorisation::refactor()
  {
    copy_values(source, copy);
    solver.refactor();
  }

  std::optional<Vector>
  Factorisation::solve(const Vector &right_hand_side, const bool transposed)
  {
    return solver.solve(right_hand_side, transposed);
  }
} // namespace harmap
