#pragma once
#include "base/large_array.h"
#include "space/space.h"
#include "space/tensor/grid.h"

namespace harmap
{
  /** Memory traffic bounds the speed of multigrid, and single precision halves
   * it. */
  enum class Precision
  {
    single,
    full
  };

  /**
   * Some rows of a matrix on a Space, compressed, with one square block for
   * each pair of basis functions: the rows that a worker owns, and as an
   * overlap the rows that these couple to. A fixed row is a row of the
   * identity.
   */
  struct BlockRows
  {
    BlockRows(const Space &space,
              const std::vector<bool> &fixed,
              unsigned int block_size,
              Range owned,
              Precision precision);

    /** Sets the fixed rows, and all else to zero. */
    void
    reset();

    /** Calls use(pointer to the values), which are floats or doubles. */
    template <typename Use>
    void
    with_values(const Use &use) const
    {
      precision == Precision::single ? use(rounded.data()) : use(values.data());
    }

    template <typename Use>
    void
    with_values(const Use &use)
    {
      precision == Precision::single ? use(rounded.data()) : use(values.data());
    }

    /** In full precision only. */
    const double *
    block(const std::size_t entry) const
    {
      return values.data() + entry * block_size * block_size;
    }

    /** Whether assembly adds to a basis function's row here. */
    bool
    wants(const unsigned int dof) const
    {
      return local_row[dof] != no_index && !is_fixed[local_row[dof]];
    }

    unsigned int block_size;
    Range owned;
    Precision precision;
    /** The basis function of each row, ascending. */
    std::vector<unsigned int> rows;
    /** The row of each basis function, or no_index. */
    std::vector<unsigned int> local_row;
    std::vector<bool> is_fixed;
    /** Where each row's entries start, and where its diagonal entry is. */
    std::vector<std::size_t> starts, diagonals;
    /** Basis functions, ascending in each row. */
    LargeArray<unsigned int> columns;
    /** Each block row by row. The precision tells which of the two is used. */
    LargeArray<double> values;
    LargeArray<float> rounded;
  };

  /** For each function of a basis, those that share a span with it. */
  std::vector<Range>
  overlaps(const KnotVector &basis);
} // namespace harmap
