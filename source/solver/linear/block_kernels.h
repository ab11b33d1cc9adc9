#pragma once
#include "space/tensor/block_rows.h"

namespace harmap
{
  /** Sets the owned rows of y = A x, or of y = b - A x if b is given. */
  void
  multiply(const BlockRows &matrix,
           const double *x,
           const double *b,
           double *y);

  /** The incomplete block LU factorisation, without fill, of the square matrix
   * of some rows. */
  class BlockIlu
  {
  public:
    /** The matrix must outlive this object. */
    explicit BlockIlu(const BlockRows &matrix);

    void
    factor();

    /** Adds the owned rows of (L U)^-1 b to x. */
    void
    add_solution(const double *b, double *x);

  private:
    template <unsigned int n>
    void
    factor_blocks();
    template <unsigned int n>
    void
    substitute(const double *b, double *x);

    const BlockRows &matrix;
    /** In the matrix's pattern; the diagonal blocks hold their inverses. */
    LargeArray factors;
    /** Over all basis functions, and zero outside the rows. */
    Vector solution;
  };
} // namespace harmap
