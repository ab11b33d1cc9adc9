#pragma once
#include "base/parallel.h"
#include "space/cells/sparse_rows.h"
#include "space/space.h"

namespace harmap
{
  class BandSolver;
  class SparseLU;

  /** An LU factorisation: by LAPACK if the matrix has a narrow band, and else a
   * sparse one. */
  class DirectSolver
  {
  public:
    /** Factors a distributed matrix, which must outlive this object. */
    DirectSolver(const SparseRows &matrix, const Ranks &ranks);
    ~DirectSolver();

    /** Factors again after the values, but not the pattern, have changed. */
    void
    refactor();

    /** Takes and gives whole vectors on every rank; nothing if the matrix is
     * singular. Several vectors may be interleaved, like the components of a
     * map. */
    std::optional<Vector>
    solve(Vector vectors, bool transposed = false);

  private:
    const SparseRows &matrix;
    const Ranks ranks;
    /** One of the two is set. */
    std::unique_ptr<BandSolver> band;
    std::unique_ptr<SparseLU> sparse;
    bool regular = false;
  };
} // namespace harmap
