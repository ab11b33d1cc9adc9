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
   * The incomplete block LU factors, without fill, of the square matrix of some
   * rows. Both are held in single precision; the arithmetic is in double
   * precision.
   */
  class IncompleteLU
  {
  public:
    /** The matrix must outlive this object. */
    explicit IncompleteLU(const BlockRows &matrix);

    /** Factors the matrix with its diagonal blocks raised by a share. */
    void
    update(double shift);

    /** Adds the owned rows of (L U)^-1 b to x. */
    void
    add_solution(const double *b, double *x);

  private:
    /** The part of the factors on one side of the diagonal. */
    struct Triangle
    {
      std::vector<std::size_t> starts;
      LargeArray<unsigned int> columns;
      LargeArray<float> blocks;
    };

    template <unsigned int n>
    void
    factor(double shift);
    template <unsigned int n>
    void
    substitute(const double *b, double *x);

    const BlockRows &matrix;

    Triangle lower, upper;
    std::vector<double> inverse_diagonal;
    /** Over all basis functions, and zero outside the rows. */
    Vector solution;
  };
} // namespace harmap
