#pragma once
#include "solver/linear/block_kernels.h"
#include "space/tensor/tensor_assembler.h"

namespace harmap
{
  /**
   * A Jacobian whose rows are split into parts, at least one for each thread of
   * each rank. Every part assembles its own rows, so that nothing is sent or
   * locked. A matrix too small to split is held whole by every rank.
   */
  class SplitMatrix
  {
  public:
    SplitMatrix(const Space &space,
                const std::vector<bool> &fixed,
                unsigned int block_size,
                const Ranks &ranks,
                Precision precision);

    void
    assemble(const TensorAssembler &assembler,
             const Vector &x,
             double convexity);

    /** Lets a function set each part's rows; in full precision only. */
    void
    assemble(const std::function<void(BlockRows &)> &fill);

    /** y = A x, or y = b - A x if b is given. */
    void
    multiply(const double *x, const double *b, double *y) const;

    /** A^T x; in full precision only. */
    Vector
    multiply_transposed(const Vector &x) const;

    /** Adds to x an approximation of A^-1 b, by restricted additive Schwarz
     * with incomplete LU; in single precision only. */
    void
    smooth(const double *b, double *x);

    /**
     * Makes smooth() factor a matrix with a stronger diagonal from now on. That
     * is less exact, but strong anisotropy makes the plain factors unstable.
     */
    void
    stabilise();

    std::size_t
    size() const
    {
      return offsets.back();
    }

    /** The ranks that the rows are spread over. */
    const Ranks &
    ranks() const
    {
      return owners;
    }

    /** This rank's rows. */
    std::vector<const BlockRows *>
    rows() const;

  private:
    struct Part
    {
      Part(const Space &space,
           const std::vector<bool> &fixed,
           unsigned int block_size,
           Range owned,
           Precision precision);

      BlockRows matrix;
      std::vector<Tile> tiles;
      std::optional<IncompleteLU> smoother;
    };

    Ranks owners;
    double diagonal_shift = 0;
    std::vector<std::unique_ptr<Part>> parts;
    /** Where each rank's entries of a vector start. */
    std::vector<int> offsets;
  };
} // namespace harmap
