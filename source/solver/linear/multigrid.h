#pragma once
#include "solver/linear/trilinos_solvers.h"
#include "space/prolongation.h"

namespace harmap
{
  /**
   * An equation's Jacobian on a space, and through its coarser level on the
   * nested spaces below. Each level integrates the Jacobian at the fine map
   * over its own cells.
   */
  class Multigrid
  {
  public:
    Multigrid(const Space &space,
              const Space &state_space,
              const Equation &equation,
              std::vector<bool> fixed,
              const Ranks &ranks);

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
    /** x = (approximately A^-1) b, for a b that is zero in the fixed rows. */
    void
    cycle(const double *b, double *x, bool is_finest);

    void
    add_coarse_correction(double *x);

    Space space;
    std::vector<bool> fixed;
    TensorAssembler integrals;
    SplitMatrix matrix;
    Vector defect;
    std::optional<Prolongation> prolongation;
    std::unique_ptr<Multigrid> coarser;
    std::optional<Factorisation> factors;
    bool factors_are_current = false;
  };
} // namespace harmap
