#pragma once
#include "base/parallel.h"
#include "space/equation.h"

namespace harmap
{
  /**
   * A discrete nonlinear system F(x) = 0 in all coefficients. The row of a
   * fixed coefficient reads x_i - value_i, so a Newton step also moves the
   * boundary to its place, and the Jacobian holds the derivative by the
   * boundary. All calls are collective and give every rank the same result.
   */
  class Problem
  {
  public:
    virtual ~Problem() = default;

    virtual Vector
    residual(const Vector &x) = 0;

    /** Prepares solve() with the Jacobian at x, or with a fixed-point
     * iteration's operator. */
    virtual void
    linearise(const Vector &x) = 0;

    /** Solves with that matrix, to a relative tolerance; nothing if it is
     * singular. */
    virtual std::optional<Vector>
    solve(const Vector &right_hand_side, double tolerance) = 0;

    /** Solves with its transpose, to round-off. */
    virtual std::optional<Vector>
    solve_transposed(const Vector &right_hand_side) = 0;
  };

  /** A problem whose residual is the gradient of an energy in the free
   * coefficients. */
  class EnergyProblem : public Problem
  {
  public:
    virtual double
    energy(const Vector &x) = 0;

    /** Makes linearise() drop this share, 0 to 1, of each point's negative
     * curvature. Under 1, solve() may then refuse a matrix that is not
     * definite. */
    virtual void
    convexify(double share) = 0;

    /** May bend a step from the last linearisation, to second order, by moving
     * its end. */
    virtual void
    bend_step(Vector &)
    {}
  };
} // namespace harmap
