#pragma once
#include "solver/boundary_derivative.h"
#include "solver/solution.h"
#include "space/prolongation.h"

#include <harmap/parameterise.h>

namespace harmap
{
  /** Throws InputError for a controlled map that solves no single equation. */
  void
  require_differentiable(const Solution &solution);

  /** The solution's equation for given boundary values, with its exact
   * Jacobian.
   */
  std::unique_ptr<Problem>
  newton_problem(const Task &task,
                 const Solution &solution,
                 const Constraints &boundary);

  /**
   * The derivative of a solution by the outline's control points c. With the
   * boundary coefficients B c and the Jacobian K of F(x) = 0, whose boundary
   * rows are x - B c, it is K^-1 B. It is the same in normalised coordinates as
   * in the user's.
   */
  class Sensitivity
  {
  public:
    Sensitivity(const Task &task, const Solution &solution);

    /** As Parameteriser::tangent(). */
    ControlVectors
    tangent(const ControlVectors &motion);

    /** As Parameteriser::adjoint(). */
    ControlVectors
    adjoint(const ControlVectors &gradient);

  private:
    std::vector<std::size_t> curve_sizes, patch_sizes;
    BoundaryDerivative boundary;
    std::unique_ptr<Problem> problem;
    /** Lead from the solution's space to the map's. */
    std::vector<Prolongation> bisections;
    Space map_space;
  };
} // namespace harmap
