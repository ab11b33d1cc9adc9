#pragma once
#include "space/space.h"

class Epetra_CrsMatrix;

namespace harmap
{
  /** A sparse LU factorisation by Amesos: KLU for small systems, MUMPS for
   * large ones. */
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
    solve(const Vector &right_hand_side, bool transposed = false);

  private:
    struct Factors;
    std::unique_ptr<Factors> factors;
  };
} // namespace harmap
