#include "solver/band_solver.h"

#include <Teuchos_LAPACK.hpp>

#include <algorithm>

namespace harmap
{
  namespace
  {
    constexpr int unplaced = -1, outside = -2;

    /** Beyond so many products for each matrix entry, a sparse solver is
     * faster. */
    constexpr double most_work_per_entry = 200;

    /** Entries, which take 160 MB. */
    constexpr double largest_band = 2e7;
  } // namespace

  BandSolver::BandSolver(const SparseRows &matrix)
    : matrix(matrix)
    , places(matrix.n_rows(), unplaced)
  {
    for (int row = 0; row < matrix.n_rows(); ++row)
      {
        bool is_diagonal = true;
        matrix.for_entries(
          row, [&](const int column, double) { is_diagonal &= column == row; });
        if (is_diagonal)
          {
            places[row] = outside;
            diagonal_rows.push_back(row);
          }
      }

    // Cuthill and McKee's order, from an unknown that lies far out.
    for (int row = 0; row < matrix.n_rows(); ++row)
      if (places[row] == unplaced)
        {
          const std::size_t n_placed = order.size();
          spread_from(row);
          const int furthest = order.back();
          for (; order.size() > n_placed; order.pop_back())
            places[order.back()] = unplaced;
          spread_from(furthest);
          spread_from(row);
        }
    measure_band();

    // On one patch, the given order often has half the width.
    const std::vector<int> spread = order;
    const int spread_height = height();
    std::sort(order.begin(), order.end());
    measure_band();
    if (height() > spread_height)
      {
        order = spread;
        measure_band();
      }
  }

  void
  BandSolver::measure_band()
  {
    for (std::size_t place = 0; place < order.size(); ++place)
      places[order[place]] = place;
    lower = upper = 0;
    rim.clear();
    for (const int row : order)
      matrix.for_entries(row, [&](const int column, double) {
        if (places[column] != outside)
          {
            lower = std::max(lower, places[row] - places[column]);
            upper = std::max(upper, places[column] - places[row]);
          }
        else if (rim.empty() || rim.back() != row)
          rim.push_back(row);
      });
  }

  void
  BandSolver::spread_from(const int start)
  {
    const auto place = [&](const int row, double) {
      if (places[row] != unplaced)
        return;
      places[row] = order.size();
      order.push_back(row);
    };
    std::size_t next = order.size();
    for (place(start, 0); next < order.size(); ++next)
      matrix.for_entries(order[next], place);
  }

  bool
  BandSolver::pays() const
  {
    const double n = order.size();
    return n * lower * upper <= most_work_per_entry * matrix.values.size() &&
           n * height() < largest_band;
  }

  bool
  BandSolver::factor()
  {
    const int n = order.size(), stride = height();
    band.assign(order.size() * stride, 0);
    pivots.resize(n);
    for (const int row : order)
      matrix.for_entries(row, [&](const int column, const double value) {
        if (const int j = places[column]; j != outside)
          band[j * stride + lower + upper + places[row] - j] = value;
      });
    int info = 0;
    Teuchos::LAPACK<int, double>().GBTRF(
      n, n, lower, upper, band.data(), stride, pivots.data(), &info);
    return info == 0 && std::all_of(diagonal_rows.begin(),
                                    diagonal_rows.end(),
                                    [&](const int row) {
                                      return matrix.pattern->starts[row + 1] >
                                             matrix.pattern->starts[row];
                                    });
  }

  void
  BandSolver::solve(Vector &vectors, const bool transposed) const
  {
    const int n = order.size(), stride = height(),
              n_vectors = vectors.size() / places.size(), rows = std::max(n, 1);
    const auto divide_by_diagonal = [&] {
      for (const int row : diagonal_rows)
        matrix.for_entries(row, [&](int, const double value) {
          for (int c = 0; c < n_vectors; ++c)
            vectors[row * n_vectors + c] /= value;
        });
    };
    // Moves the entries that tie the band to the diagonal rows to the right
    // side.
    const auto eliminate = [&] {
      for (const int row : rim)
        matrix.for_entries(row, [&](const int column, const double value) {
          const int to = transposed ? column : row, from = row + column - to;
          for (int c = 0; places[column] == outside && c < n_vectors; ++c)
            vectors[to * n_vectors + c] -=
              value * vectors[from * n_vectors + c];
        });
    };

    if (!transposed)
      {
        divide_by_diagonal();
        eliminate();
      }
    Vector ordered(order.size() * n_vectors);
    for (int c = 0; c < n_vectors; ++c)
      for (int i = 0; i < n; ++i)
        ordered[c * n + i] = vectors[order[i] * n_vectors + c];
    int info = 0;
    Teuchos::LAPACK<int, double>().GBTRS(transposed ? 'T' : 'N',
                                         n,
                                         lower,
                                         upper,
                                         n_vectors,
                                         band.data(),
                                         stride,
                                         pivots.data(),
                                         ordered.data(),
                                         rows,
                                         &info);
    for (int c = 0; c < n_vectors; ++c)
      for (int i = 0; i < n; ++i)
        vectors[order[i] * n_vectors + c] = ordered[c * n + i];
    if (transposed)
      {
        eliminate();
        divide_by_diagonal();
      }
  }
} // namespace harmap
