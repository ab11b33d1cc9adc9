#pragma once
#include "solver/problem.h"

namespace harmap
{
  /** When an iteration stops. */
  struct Stopping
  {
    /** For the largest estimated error of a coefficient, in normalised
     * coordinates. */
    double tolerance = 1e-9;
    unsigned int max_iterations = 100;
    /** For minimise(): also stop once a step gains less than this share of the
     * energy. */
    double least_gain = 0;
  };

  struct Outcome
  {
    bool converged = false;
    /** The number of linearisations. */
    unsigned int iterations = 0;
    /** See Report::Stage; the caller that owns the mesh sets it. */
    unsigned int mesh_loop_cells = 0;
  };

  /** Newton's method in NOX, damped by the natural monotonicity test. Leaves
   * the last iterate in x. */
  Outcome
  newton(Problem &problem, Vector &x, const Stopping &stopping);

  /**
   * Newton's method in NOX with a line search on the energy, from an x with the
   * boundary in place. The first step is convexified by the given share, the
   * others as far as needed.
   */
  Outcome
  minimise(EnergyProblem &problem,
           Vector &x,
           const Stopping &stopping,
           double convexity = 1);

  /**
   * The iteration x <- x - A(x)^-1 F(x) in NOX, where A is what the problem
   * linearises to, with Anderson acceleration over this many earlier steps.
   */
  Outcome
  fixed_point(Problem &problem,
              Vector &x,
              const Stopping &stopping,
              unsigned int anderson_depth);

  /** The same for x <- x + update(x), where no update means failure. */
  Outcome
  fixed_point(
    const std::function<std::optional<Vector>(const Vector &)> &update,
    Vector &x,
    const Stopping &stopping,
    unsigned int anderson_depth);
} // namespace harmap
