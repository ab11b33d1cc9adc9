#pragma once
#include "base/parallel.h"
#include "space/cells/sparse_rows.h"
#include "space/space.h"

/**
 * All that harmap takes from Epetra, AztecOO and Amesos, which Trilinos 17
 * drops. No other file includes them. The calls hold the LibraryLock.
 */
namespace harmap
{
  /** y = f(x), on whole vectors. */
  using LinearMap = std::function<void(const double *x, double *y)>;

  /** Right-preconditioned GMRES; nothing if it misses the relative tolerance.
   */
  std::optional<Vector>
  gmres(const LinearMap &matrix,
        const LinearMap &preconditioner,
        Vector right_hand_side,
        double tolerance,
        unsigned int max_iterations);

  /** A sparse LU factorisation on any number of ranks: KLU for small systems,
   * and MUMPS for large ones. Every rank learns of a failure. */
  class SparseLU
  {
  public:
    /** The matrix must outlive this object. */
    SparseLU(const SparseRows &matrix, const Ranks &ranks);
    ~SparseLU();

    /** With the matrix's present values. False if it is singular. */
    bool
    factor();

    /** Solves in place, for whole and interleaved vectors. */
    bool
    solve(Vector &vectors, bool transposed);

  private:
    class Implementation;
    std::unique_ptr<Implementation> implementation;
  };
} // namespace harmap
