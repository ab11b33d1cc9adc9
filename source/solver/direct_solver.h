#pragma once
#include "space/space.h"

class Epetra_CrsMatrix;

namespace harmap
{
  class BandSolver;

  /** An LU factorisation: by LAPACK if the matrix has a narrow band, and else
   * by Amesos, with KLU for small systems and MUMPS for large ones. */
  class DirectSolver
  {
  public:
    /** Factors a distributed matrix, which must outlive this object. */
    explicit DirectSolver(const Epetra_CrsMatrix &matrix);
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
    class Sparse;

    const Epetra_CrsMatrix &matrix;
    /** One of the two is set. */
    std::unique_ptr<BandSolver> band;
    std::unique_ptr<Sparse> sparse;
    bool regular = false;
  };
} // namespace harmap
