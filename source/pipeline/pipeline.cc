#include "pipeline/pipeline.h"

#include "base/text.h"
#include "control/declare.h"
#include "layout/chain_knots.h"
#include "pipeline/barrier.h"
#include "pipeline/cell_quality.h"
#include "pipeline/control/controls.h"
#include "pipeline/harmonic_map.h"
#include "pipeline/schemes/non_divergence.h"
#include "pipeline/sketch.h"
#include "solver/linear/multigrid.h"
#include "space/reference.h"

#include <harmap/exceptions.h>

#include <algorithm>

namespace harmap
{
  namespace
  {
    /** The most control points times (2 degree + 1)^2; memory is about 70
     * bytes for each. */
    constexpr double most_matrix_blocks = 2e8;

    /** The refinements that come after the base level; the plain path has one
     * level only. */
    unsigned int
    nested_levels(const Parameters &parameters)
    {
      return parameters.solver.plain_path ? 0 : parameters.space.refinements;
    }

    /** A level that is only the start for the next need not be accurate. */
    Stopping
    stopping_at(const Task &task, const unsigned int level)
    {
      Stopping stopping = task.stopping();
      if (level < nested_levels(task.parameters))
        stopping.tolerance = std::max(stopping.tolerance, 1e-4);
      return stopping;
    }

    void
    check_size(const Topology &topology,
               const std::vector<KnotVector> &chains,
               const SpaceParameters &parameters)
    {
      const auto size = [&](const unsigned int patch,
                            const unsigned int direction) {
        const KnotVector &chain =
          chains[topology.strand(patch, direction).chain];
        return chain.n_functions() +
               spans(chain).size() * (std::exp2(parameters.refinements) - 1);
      };
      double total = 0;
      for (unsigned int patch = 0; patch < topology.n_patches(); ++patch)
        total += size(patch, 0) * size(patch, 1);
      const double limit =
        std::floor(most_matrix_blocks / std::pow(2 * chains[0].degree + 1, 2));
      if (total > limit)
        throw InputError(concat("Space/Refinements = ",
                                parameters.refinements,
                                " with Space/Knot spans = ",
                                parameters.knot_spans,
                                " gives ",
                                total,
                                " control points, and the limit at degree ",
                                chains[0].degree,
                                " is ",
                                limit,
                                ". Lower them, or raise Geometry/Tolerance."));
    }

    /** Solver/Schemes = auto: any valid map will do as a start. */
    bool
    find_valid_map(Task &task, Attempt &attempt, const bool is_trial)
    {
      Solution &solution = attempt.solution;
      if (solution.layout->domain == Layout::Domain::region)
        {
          solution.x = coons_guess(
            *solution.layout, solution.space, boundary_of(task, solution));
          attempt.rectangles = target_rectangles(solution);
          return make_valid(task, solution, attempt.rectangles, is_trial);
        }
      extend_boundary(task, solution, "laplace");
      const Vector guess = solution.x;
      attempt.rectangles = target_rectangles(solution);
      if (run_schemes(task, solution, {Scheme::dg, Scheme::weak}, {1e-4, 12}) &&
          certify(task, solution))
        return true;
      if (!solution.converged)
        solution.x = guess;
      return make_valid(task, solution, attempt.rectangles, is_trial);
    }

    /** A valid map with the worst of its cells mended, by way of a sketch. */
    bool
    find_good_map(Task &task, Attempt &attempt, const bool is_trial)
    {
      Solution &solution = attempt.solution;
      const Space full = solution.space;
      solution.space = sketch_space(task, solution);
      const bool is_sketch = solution.space.n_dofs() < full.n_dofs();
      solution.x.assign(2 * solution.space.n_dofs(), 0);
      if (!find_valid_map(task, attempt, is_trial))
        return false;
      rough_in_quality(task, solution, attempt.rectangles);
      if (!is_sketch)
        return true;
      fill_in(task, solution, full);
      return certify(task, solution) ||
             make_valid(task, solution, attempt.rectangles);
    }

    bool
    refine_harmonic_map(Task &task, Solution &solution)
    {
      const unsigned int n_levels = nested_levels(task.parameters);
      std::unique_ptr<Multigrid> nested;
      for (unsigned int level = 1; level <= n_levels; ++level)
        {
          prolong(solution, solution.space.refined());
          const Stopping stopping = stopping_at(task, level);
          const Vector start = solution.x;
          if (!solve(task, solution, stopping, &nested))
            solution.x = start;
          if (level < n_levels && solution.converged)
            continue;
          nested.reset();
          if (!secure(task,
                      solution,
                      task.parameters.solver.schemes.back(),
                      stopping))
            return false;
        }
      return true;
    }
  } // namespace

  void
  check_parameters(const Parameters &parameters)
  {
    check_control_parameters(parameters.control);
    const SpaceParameters &space = parameters.space;
    if (space.degree == 1 || space.degree > 6)
      throw InputError(
        concat("Space/Degree: ",
               space.degree,
               " is not allowed. Give 2 to 6, or 0 for the outline's degree."));
    if (space.knot_spans == 0 || space.knot_spans > 4096)
      throw InputError(concat("Space/Knot spans: ",
                              space.knot_spans,
                              " is not allowed. Give 1 to 4096."));
    check_iteration(parameters.solver);
  }

  Space
  base_space(const Task &task, const Layout &layout)
  {
    const SpaceParameters &parameters = task.parameters.space;
    Topology topology(layout);
    std::vector<KnotVector> chains = chain_knots(
      task.outline,
      layout,
      topology,
      parameters.degree > 0 ? parameters.degree : natural_degree(task.outline),
      parameters.knot_spans);
    check_size(topology, chains, parameters);
    return {std::move(topology), std::move(chains)};
  }

  Attempt
  attempt(Task &task, Layout layout, const bool is_trial)
  {
    check_layout_for_controls(task, layout);
    Space space = base_space(task, layout);
    for (unsigned int level = nested_levels(task.parameters);
         level < task.parameters.space.refinements;
         ++level)
      space = space.refined();
    task.say(concat("layout ",
                    layout.name,
                    layout.domain == Layout::Domain::disc ? " on the disc" : "",
                    ": ",
                    space.n_patches(),
                    space.n_patches() == 1 ? " patch" : " patches",
                    " of degree ",
                    space.degree()));
    const SharedPatches reference = reference_map(task.outline, layout, space);
    Attempt result{{std::make_shared<const Layout>(std::move(layout)),
                    space,
                    Vector(2 * space.n_dofs()),
                    reference}};

    const std::vector<Scheme> &schemes = task.parameters.solver.schemes;
    if (!schemes.empty())
      {
        run_schemes(task, result.solution, schemes, stopping_at(task, 0));
        result.succeeded =
          secure(task, result.solution, schemes.back(), stopping_at(task, 0));
      }
    else
      result.succeeded = find_good_map(task, result, is_trial);
    return result;
  }

  void
  complete(Task &task, Attempt &attempt)
  {
    if (wants_control(task.parameters.control))
      return apply_controls(task, attempt);
    if (!task.parameters.solver.schemes.empty())
      {
        attempt.succeeded = refine_harmonic_map(task, attempt.solution);
        return;
      }
    finish_quality(task, attempt.solution, attempt.rectangles);
    // On finer knots the stage is slow, and seldom raises the worst cell.
    attempt.solution.n_bisections = nested_levels(task.parameters);
  }
} // namespace harmap
