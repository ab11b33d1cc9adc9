#pragma once
#include "space/cells/sparse_rows.h"
#include "space/space.h"

namespace harmap
{
  /**
   * LAPACK's LU factorisation of a band matrix, for a matrix on one rank. The
   * rows of a spline matrix are so full that this beats a sparse factorisation
   * up to several thousand unknowns.
   */
  class BandSolver
  {
  public:
    /** Orders the unknowns. The matrix must outlive this object. */
    explicit BandSolver(const SparseRows &matrix);

    /** Whether the band is narrow enough for this solver to be the faster. */
    bool
    pays() const;

    /** False if the matrix is singular. */
    bool
    factor();

    /** Solves in place, for interleaved vectors. */
    void
    solve(Vector &vectors, bool transposed) const;

  private:
    /** Appends the unplaced unknowns that are connected to one, nearest first.
     */
    void
    spread_from(int start);

    /** Sets the places, the rim and the band's widths from the order. */
    void
    measure_band();

    int
    height() const
    {
      return 2 * lower + upper + 1;
    }

    const SparseRows &matrix;
    /** The rows in the band, and those that hold only a diagonal entry. */
    std::vector<int> order, diagonal_rows;
    /** The rows in the band that have an entry in such a row's column. */
    std::vector<int> rim;
    /** Each row's place in the order; negative if it has none. */
    std::vector<int> places;
    int lower = 0, upper = 0;
    std::vector<double> band;
    std::vector<int> pivots;
  };
} // namespace harmap
