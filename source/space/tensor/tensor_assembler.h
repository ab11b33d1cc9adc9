#pragma once
#include "base/parallel.h"
#include "space/tensor/tile_matrix.h"

namespace harmap
{
  /**
   * Integrates a first-order equation with tensor-product kernels. It gives
   * what the mesh_loop assembly gives, to round-off, for 1, 2 or 4 components.
   */
  class TensorAssembler
  {
  public:
    /**
     * The unknowns at which the equation is evaluated lie in @p state_space,
     * which for a coarse multigrid level is finer than @p space.
     */
    TensorAssembler(const Space &space,
                    const Space &state_space,
                    Equation equation);
    TensorAssembler(const TensorAssembler &) = delete;

    /** The integrals against every test function, fixed or not. */
    Vector
    residual(const Vector &x, const Ranks &ranks) const;

    double
    energy(const Vector &x, const Ranks &ranks) const;

    /** For each patch, the least energy density at a quadrature point. */
    std::vector<double>
    least_densities(const Vector &x) const;

    /** Sets some rows of the Jacobian; @p tiles come from tiles_for(). */
    void
    jacobian(const Vector &x,
             double convexity,
             const std::vector<Tile> &tiles,
             BlockRows &matrix) const;

  private:
    Space space, state_space;
    Equation equation;
    std::vector<PatchIntegrand> integrands;
    /** All cells, in groups of similar size that do not depend on the workers.
     */
    std::vector<std::vector<Tile>> jobs;
  };
} // namespace harmap
