#pragma once
#include "pipeline/solution.h"

namespace harmap
{
  /** Moves the boundary of x to its place, and the rest by the harmonic
   * extension of that move. */
  void
  extend_boundary(Task &task, Solution &solution, Stage stage);

  /** From the Laplace guess through some schemes, without a certificate; true
   * if the last converges. */
  bool
  run_schemes(Task &task,
              Solution &solution,
              const std::vector<Scheme> &schemes,
              const Stopping &stopping);

  /**
   * Certifies the result of a scheme. Where that fails it inserts knots and
   * solves again, for weak and winslow by way of the barrier.
   */
  bool
  secure(Task &task,
         Solution &solution,
         Scheme scheme,
         const Stopping &stopping);

  /** The harmonic map of Solver/Schemes on the base level. */
  Expected<Solution>
  solve_schemes(Task &task, Solution solution);

  /** The same on the knots for Space/Cell size. */
  Expected<Solution>
  resolve_to_size(Task &task, Solution solution);

  /** Space/Refinements, by nested iteration. */
  Expected<Solution>
  refine_harmonic_map(Task &task, Solution solution);

  /** For Solver/Schemes = auto, where any valid map will do as a start. */
  Expected<Solution>
  find_valid_map(Task &task, Solution solution);
} // namespace harmap
