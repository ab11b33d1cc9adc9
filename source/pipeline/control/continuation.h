#pragma once
#include "pipeline/solution.h"

namespace harmap
{
  /** Equations that lead from the present solution at strength 0 to the wanted
   * one at 1. */
  struct Homotopy
  {
    using Family = std::function<Equation(double strength, const Space &)>;

    Stage stage;
    /** The weak forms, which are tried first, and the energies that take over
     * where they fail. One may be empty. */
    Family weak, energy;
    /** Whether the first two components are the map, on the outline. Others
     * keep their boundary values. */
    bool is_map = true;
    double first_step = 0.5;
    /** A weak form's map with a scaled Jacobian under this counts as a failure.
     */
    double least_quality = 0;
    /** Whether the caller has another way, so that the weak forms may give up
     * early. */
    bool has_successor = false;
    /** Whether a step has converged to the wrong solution; it may be empty. */
    std::function<bool(const Solution &from, const Solution &to)> strays = {};
    /** Whether the energies only stand in for the paper's weak forms. Their
     * stage is then Stage::control_energy. */
    bool stands_in = false;
  };

  /**
   * Raises the strength in steps, each of which is certified, and adds knots
   * where that takes them. Returns the strength reached. Short of 1, the
   * solution's certificate holds the faults of the last trial.
   */
  double
  follow(Task &task,
         Solution &solution,
         const Homotopy &homotopy,
         const Stopping &stopping);

  /**
   * Takes a map whose energy has stopped falling on to the tolerance. If a few
   * steps do not get there, the map stays valid but is not converged.
   */
  void
  settle(Task &task, Solution &map, Stopping stopping);

  /** Solves at full strength on a finer space, from the solution; leaves
   * it as it is if that fails. */
  bool
  refine(Task &task,
         Solution &solution,
         const Space &finer,
         const Homotopy &homotopy,
         const Stopping &stopping);
} // namespace harmap
