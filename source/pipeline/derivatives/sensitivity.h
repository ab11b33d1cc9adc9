#pragma once
#include "pipeline/derivatives/boundary_derivative.h"
#include "pipeline/handover.h"

#include <harmap/parameterise.h>

namespace harmap
{

  /**
   * Whether a moved outline is normalised anew, as in a first solve. The
   * equation of a control is tied to the coordinates that it was set up in.
   */
  bool
  renormalises(const Task &task);

  /** The solution's equation for given boundary values, with its exact
   * Jacobian. */
  std::unique_ptr<Problem>
  newton_problem(const Task &task,
                 const Solution &solution,
                 const Constraints &boundary);

  /**
   * The derivative of a solution by the outline's control points c. With the
   * boundary coefficients B c and the Jacobian K of F(x) = 0, whose boundary
   * rows are x - B c, it is K^-1 B in normalised coordinates. Their unit grows
   * with the outline, at the relative rate r = dA / 2A, so in the user's
   *
   *   dx = K^-1 B (dc - r c) + r x.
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
    /** The gradient of r; empty if the unit stays. */
    ControlVectors growth;
    /** x and B c. */
    Vector coefficients, on_boundary;
    std::unique_ptr<Problem> problem;
    Handover handover;
  };
} // namespace harmap
