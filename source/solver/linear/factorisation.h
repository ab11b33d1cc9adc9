#pragma once
#include "solver/direct_solver.h"
#include "solver/linear/split_matrix.h"

namespace harmap
{
  /** The LU factors of a split matrix, through a copy in compressed rows. */
  class Factorisation
  {
  public:
    explicit Factorisation(const SplitMatrix &matrix);

    /** Follows a change of the matrix's values. */
    void
    refactor();

    std::optional<Vector>
    solve(const Vector &right_hand_side, bool transposed = false);

  private:
    const SplitMatrix &source;
    SparseRows copy;
    DirectSolver solver;
  };
} // namespace harmap
