#pragma once
#include "solver/linear/split_matrix.h"

namespace harmap
{
  /**
   * The Hessian of an energy, whole on every rank, and its supernodal Cholesky
   * factors in the free coefficients.
   */
  class Cholesky
  {
  public:
    Cholesky(const Space &space,
             const std::vector<bool> &fixed,
             unsigned int block_size);
    ~Cholesky();

    void
    linearise(const TensorAssembler &assembler,
              const Vector &x,
              double convexity);

    /** As SplitMatrix::assemble(). */
    void
    linearise(const std::function<void(BlockRows &)> &fill);

    const SplitMatrix &
    hessian() const
    {
      return matrix;
    }

    bool
    is_definite() const
    {
      return has_factors;
    }

    /** Nothing if the Hessian is not positive definite. */
    std::optional<Vector>
    solve(const Vector &right_hand_side);

  private:
    class Factors;

    void
    factorise();

    /** Calls visit(i, j, block) for the pairs i <= j of free basis functions,
     * counted among the free ones, by rising i. */
    template <typename Visit>
    void
    for_blocks(const Visit &visit) const;

    /** A fill-reducing order of the free basis functions. */
    std::vector<int>
    ordering() const;

    unsigned int block_size;
    SplitMatrix matrix;
    /** The free basis functions, and each function's place among them. */
    std::vector<unsigned int> free, places;
    /** Where each entry of the factors' matrix comes from. */
    std::vector<const double *> sources;
    std::unique_ptr<Factors> factors;
    bool has_factors = false;
  };
} // namespace harmap
