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

  /**
   * Some rows in single precision, with the incomplete block LU factors,
   * without fill, of their square matrix. Memory traffic bounds the speed of
   * both, and this halves it. The arithmetic is in double precision.
   */
  class CompactRows
  {
  public:
    /** The matrix must outlive this object. */
    explicit CompactRows(const BlockRows &matrix);

    /** Follows a change of the matrix's values. */
    void
    update();

    /** As the function multiply(). */
    void
    multiply(const double *x, const double *b, double *y) const;

    /** Adds the owned rows of (L U)^-1 b to x. */
    void
    add_solution(const double *b, double *x);

  private:
    /** The part of the factors on one side of the diagonal. */
    struct Triangle
    {
      std::vector<std::size_t> starts;
      std::vector<unsigned int> columns;
      LargeArray<float> blocks;
    };

    template <unsigned int n>
    void
    factor();
    template <unsigned int n>
    void
    substitute(const double *b, double *x);

    const BlockRows &matrix;

    LargeArray<float> rounded;
    Triangle lower, upper;
    std::vector<double> inverse_diagonal;
    /** Over all basis functions, and zero outside the rows. */
    Vector solution;
  };
} // namespace harmap
