#pragma once
#include "base/parallel.h"
#include "pipeline/stage.h"
#include "solver/iterations.h"

#include <harmap/outline/outline.h>
#include <harmap/parameters.h>
#include <harmap/solver/report.h>

namespace harmap
{
  class SlidingBoundary;

  /** What all stages of a solve share. They work in coordinates that centre the
   * outline and give it area one. */
  struct Task
  {
    /** In normalised coordinates. */
    Outline outline;
    /** The user's coordinates are origin + unit * (normalised coordinates). */
    Point origin;
    double unit;
    Parameters parameters;
    Ranks ranks;
    std::function<void(const std::string &)> progress;
    Report report = {};
    /** Whether other layouts wait behind this one, so that it may give up
     * early. */
    bool is_trial = false;
    /** The price of the best layout so far. */
    double price_to_beat = HUGE_VAL;
    /** For Layout::slack. At first, one quadratic span may stand in for a
     * quarter circle. */
    double slack = 1e-2;
    /** Those of the outline's Partition, in the user's coordinates. */
    std::vector<Motion> motions = {};

    /** The bytes that the solve may take on each rank. */
    double memory = HUGE_VAL;

    /** The refinements that come after the base level; the plain path has one
     * level only. */
    unsigned int
    nested_levels() const
    {
      return parameters.solver.plain_path ? 0 : parameters.space.refinements;
    }

    Point
    in_user_coordinates(const Point point) const
    {
      return origin + unit * point;
    }

    /** The user's tolerance and iteration limit. */
    Stopping
    stopping() const
    {
      return {parameters.solver.tolerance, parameters.solver.max_iterations};
    }

    /** A first-order equation's problem, on the path that Solver/Plain path
     * selects. */
    std::unique_ptr<EnergyProblem>
    problem(const Space &space,
            const Equation &equation,
            const Constraints &constraints,
            SlidingBoundary *sliding = nullptr) const;

    /** Runs a stage, times it, and enters it in the report and the progress
     * output. */
    bool
    stage(Stage stage,
          const Space &space,
          const std::function<Outcome()> &work);

    void
    say(const std::string &line) const;
  };
} // namespace harmap
