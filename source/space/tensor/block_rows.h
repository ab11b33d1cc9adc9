#pragma once
#include "base/large_array.h"
#include "space/space.h"
#include "space/tensor/grid.h"

namespace harmap
{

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
              Range owned);

    /** Sets the fixed rows, and all else to zero. */
    void
    reset();

    double *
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
    /** The basis function of each row, ascending. */
    std::vector<unsigned int> rows;
    /** The row of each basis function, or no_index. */
    std::vector<unsigned int> local_row;
    std::vector<bool> is_fixed;
    /** Where each row's entries start, and where its diagonal entry is. */
    std::vector<std::size_t> starts, diagonals;
    /** Basis functions, ascending in each row. */
    std::vector<unsigned int> columns;
    /** Each block row by row. */
    LargeArray<double> values;
  };

  /** For each function of a basis, those that share a span with it. */
  std::vector<Range>
  overlaps(const KnotVector &basis);
} // namespace harmap
