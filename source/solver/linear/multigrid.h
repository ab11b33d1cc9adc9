#pragma once
#include "solver/linear/factorisation.h"
#include "solver/linear/trilinos_solvers.h"
#include "space/prolongation.h"

namespace harmap
{
  /**
   * An equation's Jacobian on a space, and through its coarser level on the
   * nested spaces below. Each level integrates the Jacobian at the fine map
   * over its own cells. The cycle works in single precision; a second matrix is
   * assembled for the solves that need more.
   */
  class Multigrid
  {
  public:
    /**
     * @p ready may hold the levels of a like equation on the space below,
     * linearised near the solution. They then serve as the coarser levels, as
     * they are.
     */
    Multigrid(const Space &space,
              const Space &state_space,
              const Equation &equation,
              std::vector<bool> fixed,
              const Ranks &ranks,
              std::unique_ptr<Multigrid> ready = nullptr);

    void
    linearise(const Vector &x, double convexity);

    /** GMRES, preconditioned by V-cycles. */
    std::optional<Vector>
    solve_iteratively(const Vector &right_hand_side,
                      double tolerance,
                      unsigned int max_iterations);

    /** Solves with the transpose, to round-off. The cycle suits it as far as
     * the matrix is symmetric. */
    std::optional<Vector>
    solve_transposed_iteratively(const Vector &right_hand_side);

    std::optional<Vector>
    solve_directly(const Vector &right_hand_side, bool transposed = false);

  private:
    struct Jacobian
    {
      std::optional<SplitMatrix> matrix;
      bool is_current = false;
    };

    void
    linearise(const std::shared_ptr<const Vector> &x, double convexity);

    /** Of the smoothers on all levels. */
    void
    stabilise();

    /** Made and assembled once it is needed. */
    SplitMatrix &
    jacobian(Precision precision);

    /** A large level without a coarser one is not smoothed. */
    bool
    is_factored() const;

    /** x = (approximately A^-1) b, for a b that is zero in the fixed rows. */
    void
    cycle(const double *b, double *x, bool is_finest);

    void
    add_coarse_correction(double *x);

    Space space;
    std::vector<bool> fixed;
    unsigned int block_size;
    Ranks ranks;
    TensorAssembler integrals;
    std::shared_ptr<const Vector> state;
    double convexity = 0;
    Jacobian single, full;
    std::optional<Factorisation> factors;
    bool factors_are_current = false;
    Vector defect;
    std::optional<Prolongation> prolongation;
    std::unique_ptr<Multigrid> coarser;
    bool coarser_is_frozen = false;
  };
} // namespace harmap
