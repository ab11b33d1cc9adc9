#pragma once
#include "solver/linear/split_matrix.h"

namespace harmap
{
  /** y = f(x), on whole vectors. */
  using LinearMap = std::function<void(const double *x, double *y)>;

  /** Right-preconditioned GMRES from AztecOO; nothing if it misses the relative
   * tolerance. */
  std::optional<Vector>
  gmres(const LinearMap &matrix,
        const LinearMap &preconditioner,
        Vector right_hand_side,
        double tolerance,
        unsigned int max_iterations);

  /** The LU factors of a split matrix, through a distributed Epetra copy. */
  class Factorisation
  {
  public:
    explicit Factorisation(const SplitMatrix &matrix);
    ~Factorisation();

    /** Follows a change of the matrix's values. */
    void
    refactor();

    std::optional<Vector>
    solve(const Vector &right_hand_side, bool transposed = false);

  private:
    struct Copy;
    std::unique_ptr<Copy> copy;
  };
} // namespace harmap
