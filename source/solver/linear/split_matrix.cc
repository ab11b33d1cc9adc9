#include "solver/linear/split_matrix.h"

#include <algorithm>

namespace harmap
{
  namespace
  {
    /** Smaller parts cost more to share out than they save. */
    constexpr unsigned int least_rows_per_part = 500;

    /** The same for a matrix that is factored on one rank, whose assembly is
     * the only work shared. */
    constexpr unsigned int least_rows_to_assemble = 120;

    /** A share of the diagonal; more would spoil the smoothing. */
    constexpr double stabilising_shift = 0.05;
  } // namespace

  SplitMatrix::Part::Part(const Space &space,
                          const std::vector<bool> &fixed,
                          const unsigned int block_size,
                          const Range owned,
                          const Precision precision)
    : matrix(space, fixed, block_size, owned, precision)
    , tiles(tiles_for(space, matrix))
  {
    if (precision == Precision::single)
      smoother.emplace(matrix);
  }

  SplitMatrix::SplitMatrix(const Space &space,
                           const std::vector<bool> &fixed,
                           const unsigned int block_size,
                           const Ranks &ranks,
                           const Precision precision)
  {
    // Two parts also for a lone thread, whose iterates are then those of two.
    const std::size_t n = space.n_dofs(),
                      most =
                        n / (precision == Precision::full && ranks.size() == 1 ?
                               least_rows_to_assemble :
                               least_rows_per_part);
    const auto workers =
      static_cast<std::size_t>(ranks.size() * ranks.max(n_threads()));
    const std::size_t n_parts = std::max<std::size_t>(
      1,
      std::min(
        most,
        std::max<std::size_t>(precision == Precision::full ? 1 : 2, workers)));
    if (n_parts > 1)
      owners = ranks;

    const auto first_row = [&](const std::size_t part) {
      return static_cast<unsigned int>(n * part / n_parts);
    };
    for (unsigned int rank = 0; rank <= owners.size(); ++rank)
      offsets.push_back(block_size *
                        first_row(owners.first_item(n_parts, rank)));
    const std::size_t first = owners.first_item(n_parts, owners.rank());
    parts.resize(owners.first_item(n_parts, owners.rank() + 1) - first);
    parallel_for(parts.size(), [&](const std::size_t k) {
      parts[k] = std::make_unique<Part>(
        space,
        fixed,
        block_size,
        Range{first_row(first + k), first_row(first + k + 1)},
        precision);
    });
  }

  void
  SplitMatrix::assemble(const TensorAssembler &assembler,
                        const Vector &x,
                        const double convexity)
  {
    parallel_for(parts.size(), [&](const std::size_t k) {
      assembler.jacobian(x, convexity, parts[k]->tiles, parts[k]->matrix);
      if (parts[k]->smoother)
        parts[k]->smoother->update(diagonal_shift);
    });
  }

  void
  SplitMatrix::assemble(const std::function<void(BlockRows &)> &fill)
  {
    parallel_for(parts.size(),
                 [&](const std::size_t k) { fill(parts[k]->matrix); });
  }

  void
  SplitMatrix::multiply(const double *x, const double *b, double *y) const
  {
    parallel_for(parts.size(), [&](const std::size_t k) {
      harmap::multiply(parts[k]->matrix, x, b, y);
    });
    owners.gather(y, offsets);
  }

  Vector
  SplitMatrix::multiply_transposed(const Vector &x) const
  {
    Vector y(x.size());
    for (const BlockRows *part : rows())
      for (unsigned int dof = part->owned.begin; dof < part->owned.end; ++dof)
        {
          const std::size_t n = part->block_size, row = part->local_row[dof];
          for (std::size_t k = part->starts[row]; k < part->starts[row + 1];
               ++k)
            for (std::size_t i = 0; i < n; ++i)
              for (std::size_t j = 0; j < n; ++j)
                y[n * part->columns[k] + j] +=
                  part->block(k)[n * i + j] * x[n * dof + i];
        }
    owners.sum(y);
    return y;
  }

  void
  SplitMatrix::smooth(const double *b, double *x)
  {
    parallel_for(parts.size(), [&](const std::size_t k) {
      parts[k]->smoother->add_solution(b, x);
    });
    owners.gather(x, offsets);
  }

  void
  SplitMatrix::stabilise()
  {
    if (diagonal_shift > 0)
      return;
    diagonal_shift = stabilising_shift;
    parallel_for(parts.size(), [&](const std::size_t k) {
      parts[k]->smoother->update(diagonal_shift);
    });
  }

  std::vector<const BlockRows *>
  SplitMatrix::rows() const
  {
    std::vector<const BlockRows *> result(parts.size());
    std::transform(parts.begin(),
                   parts.end(),
                   result.begin(),
                   [](const auto &part) { return &part->matrix; });
    return result;
  }
} // namespace harmap
