#include "pipeline/harmonic_map.h"

#include "base/text.h"
#include "forms/harmonic.h"
#include "pipeline/barrier.h"
#include "pipeline/economy/final_knots.h"
#include "pipeline/result.h"
#include "solver/linear/multigrid.h"
#include "space/boundary.h"
#include "space/interleaving.h"
#include "space/reference.h"
#include "space/tensor/tensor_assembler.h"
#include "space/vectors.h"

#include <algorithm>

namespace harmap
{
  namespace
  {
    /** A non-divergence scheme that only supplies a first guess runs on no more
     * cells than this. */
    constexpr unsigned int cells_for_a_guess = 80;

    /** Up to this many control points, a hopeless Newton step costs next to
     * nothing. */
    constexpr unsigned int cheap_space = 250;

    /** A map that only starts another iteration need not be accurate, and gets
     * few Newton steps, or some more fixed-point steps. */
    constexpr double guess_tolerance = 1e-4;
    constexpr unsigned int newton_steps_for_a_guess = 12,
                           fixed_point_steps_for_a_guess = 40;

    /** On the weak form, Newton's method converges soon or not at all. */
    constexpr unsigned int most_weak_steps = 25;

    /** Epsilon falls by this factor at a time, until it nears round-off or the
     * map moves by less than a distance. */
    constexpr double epsilon_fall = 100, least_epsilon = 1e-11,
                     least_move = 1e-5;

    /** Each round inserts knots and solves again. */
    constexpr unsigned int most_rounds = 6;

    Stopping
    stopping_at(const Task &task, const unsigned int level)
    {
      Stopping stopping = task.stopping();
      if (level < task.nested_levels())
        stopping.tolerance = std::max(stopping.tolerance, guess_tolerance);
      return stopping;
    }

    bool
    folds_at_gauss_points(const Solution &solution)
    {
      const Space &space = solution.space;
      const std::vector<double> least =
        TensorAssembler(
          space, space, {scaled_jacobian_gauge(), solution.reference})
          .least_densities(solution.x);
      return *std::min_element(least.begin(), least.end()) <= 0;
    }

    /** Solves the weak form, and lowers epsilon for as long as that moves the
     * map. */
    bool
    solve_weak(Task &task,
               Solution &solution,
               const QuadratureRule &rule,
               Stopping stopping)
    {
      stopping.max_iterations =
        std::min(stopping.max_iterations, most_weak_steps);
      double epsilon = task.parameters.solver.epsilon;
      if (!solve(task,
                 solution,
                 Stage::weak,
                 {weak_form(epsilon), solution.reference, {}, rule},
                 stopping))
        return false;
      for (double move = HUGE_VAL;
           epsilon > least_epsilon && move > least_move;)
        {
          epsilon /= epsilon_fall;
          Solution lower = solution;
          if (!solve(task,
                     lower,
                     Stage::lower_epsilon,
                     {weak_form(epsilon), solution.reference, {}, rule},
                     stopping))
            break;
          add(solution.x, -1, lower.x);
          move = max_norm(solution.x);
          solution.x = std::move(lower.x);
          solution.equation = lower.equation;
        }
      return true;
    }

    bool
    run_scheme(Task &task,
               Solution &solution,
               const Scheme scheme,
               const QuadratureRule &rule,
               const Stopping &stopping)
    {
      if (scheme == Scheme::weak)
        return solve_weak(task, solution, rule, stopping);
      if (scheme == Scheme::winslow)
        return solve(task,
                     solution,
                     Stage::winslow,
                     {winslow_form(0), solution.reference, {}, rule},
                     stopping);
      solution.stage = stage_of(scheme);
      solution.equation = {nullptr, solution.reference};
      solution.non_divergence = scheme;
      return solve(task, solution, stopping);
    }

    /** Untangles and descends to Winslow's minimiser, which is kept if the weak
     * form folds from there too. */
    bool
    rescue(Task &task,
           Solution &solution,
           const Scheme scheme,
           const unsigned int round,
           const Stopping &stopping)
    {
      if (!untangle(
            task, solution, target_rectangles(solution), round > 1 ? 2 : 0))
        {
          certify(task, solution);
          return false;
        }
      solution.was_rescued = true;
      const QuadratureRule closed = solution.equation.quadrature;
      run_scheme(task,
                 solution,
                 Scheme::winslow,
                 closed,
                 {guess_tolerance, stopping.max_iterations, guess_tolerance});

      Solution as_asked = solution;
      if (run_scheme(task, as_asked, scheme, {}, stopping) &&
          certify(task, as_asked))
        {
          solution = std::move(as_asked);
          return true;
        }
      run_scheme(task, solution, Scheme::winslow, closed, stopping);
      return certify(task, solution) && solution.converged;
    }

    void
    note_rescue(Solution &solution, const Scheme asked)
    {
      if (solution.stage != stage_of(asked))
        solution.notes.push_back(
          concat("The scheme '",
                 name_of(asked),
                 "' gave no valid map, so this is the result of '",
                 name_of(solution.stage),
                 "' in its place."));
      else if (solution.was_rescued)
        solution.notes.push_back(concat(
          "Solver/Schemes alone gave no valid map. '",
          name_of(asked),
          "' reached this one from a map that the barrier had untangled."));
    }
  } // namespace

  void
  extend_boundary(Task &task, Solution &solution, const Stage stage)
  {
    task.stage(stage, solution.space, [&] {
      const Constraints boundary = boundary_of(task, solution);
      Vector move = solution.x;
      impose(boundary, move);
      add(move, -1, solution.x);
      const Vector zero(solution.space.n_dofs());
      const auto problem = task.problem(solution.space,
                                        {laplace_form(), solution.reference},
                                        {boundary.fixed, zero});
      problem->linearise(zero);
      bool is_solved = true;
      std::vector<Vector> components = separate(move, 2, 1);
      for (Vector &component : components)
        {
          const std::optional<Vector> extended =
            problem->solve(component, 1e-8);
          is_solved = is_solved && extended;
          component = extended.value_or(component);
        }
      add(solution.x, 1, interleave(components, 1));
      return Outcome{is_solved, 1};
    });
  }

  bool
  run_schemes(Task &task,
              Solution &solution,
              const std::vector<Scheme> &schemes,
              const Stopping &stopping)
  {
    const Space full = solution.space;
    const bool starts_with_guess =
      is_non_divergence(schemes.front()) && !is_non_divergence(schemes.back());
    while (starts_with_guess && !task.parameters.solver.plain_path &&
           solution.space.n_cells() >
             std::max(cells_for_a_guess, 16 * full.n_patches()))
      solution.space = solution.space.coarsened().value();
    solution.x.assign(2 * solution.space.n_dofs(), 0);
    extend_boundary(task, solution, Stage::laplace);

    for (std::size_t k = 0; k < schemes.size(); ++k)
      {
        if (!is_non_divergence(schemes[k]) &&
            solution.space.n_dofs() < full.n_dofs())
          {
            prolong(solution, full);
            extend_boundary(task, solution, Stage::prolongation);
          }
        // From a folded map, the barrier gets to these schemes' solution
        // sooner.
        if (!is_non_divergence(schemes[k]) &&
            solution.space.n_dofs() > cheap_space &&
            folds_at_gauss_points(solution))
          {
            solution.converged = false;
            continue;
          }
        const Vector start = solution.x;
        const bool is_last = k + 1 == schemes.size();
        const unsigned int steps_for_a_guess =
          task.parameters.solver.iteration ==
              SolverParameters::Iteration::newton ?
            newton_steps_for_a_guess :
            fixed_point_steps_for_a_guess;
        if (!run_scheme(task,
                        solution,
                        schemes[k],
                        {},
                        is_last ? stopping :
                                  Stopping{guess_tolerance,
                                           std::min(stopping.max_iterations,
                                                    steps_for_a_guess)}) &&
            !(max_norm(solution.x) < 2 * task.outline.size()))
          solution.x = start;
      }
    return solution.converged;
  }

  bool
  secure(Task &task,
         Solution &solution,
         const Scheme scheme,
         const Stopping &stopping)
  {
    if (certify(task, solution) && solution.converged)
      return true;
    const std::size_t most_dofs = growth_limit(solution.space);
    for (unsigned int round = 0; round < most_rounds; ++round)
      {
        if ((round > 0 || is_non_divergence(scheme)) && !solution.is_valid() &&
            !insert_knots_at_faults(solution, most_dofs))
          break;
        if (!is_non_divergence(scheme))
          {
            if (rescue(task, solution, scheme, round, stopping))
              return true;
            continue;
          }
        solve(task, solution, stopping);
        if (certify(task, solution) || !solution.converged)
          return solution.converged;
      }
    return false;
  }

  Expected<Solution>
  solve_schemes(Task &task, Solution solution)
  {
    const std::vector<Scheme> &schemes = task.parameters.solver.schemes;
    run_schemes(task, solution, schemes, stopping_at(task, 0));
    if (secure(task, solution, schemes.back(), stopping_at(task, 0)))
      return solution;
    return no_certificate(task, solution);
  }

  Expected<Solution>
  resolve_to_size(Task &task, Solution solution)
  {
    const unsigned int n_before = solution.space.n_dofs();
    Expected<Solution> finer = refine_to_size(task, std::move(solution));
    if (!finer || finer.value().space.n_dofs() == n_before)
      return finer;
    Solution &map = finer.value();
    const Vector start = map.x;
    map.converged = false;
    if (!solve(task, map, stopping_at(task, 0)))
      map.x = start;
    if (secure(task,
               map,
               task.parameters.solver.schemes.back(),
               stopping_at(task, 0)))
      return finer;
    return no_certificate(task, map);
  }

  Expected<Solution>
  refine_harmonic_map(Task &task, Solution solution)
  {
    const unsigned int n_levels = task.nested_levels();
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
        if (!secure(
              task, solution, task.parameters.solver.schemes.back(), stopping))
          return no_certificate(task, solution);
      }
    note_rescue(solution, task.parameters.solver.schemes.back());
    return solution;
  }

  Expected<Solution>
  find_valid_map(Task &task, Solution solution)
  {
    const bool is_convex = solution.layout->domain != Layout::Domain::region;
    if (is_convex)
      extend_boundary(task, solution, Stage::laplace);
    else
      solution.x = coons_guess(
        *solution.layout, solution.space, boundary_of(task, solution));
    solution.rectangles = target_rectangles(solution);
    if (is_convex)
      {
        const Vector guess = solution.x;
        if (run_schemes(task,
                        solution,
                        {Scheme::dg, Scheme::weak},
                        {guess_tolerance, newton_steps_for_a_guess}) &&
            certify(task, solution))
          return solution;
        if (!solution.converged)
          solution.x = guess;
      }
    if (make_valid(task, solution, task.is_trial))
      return solution;
    return no_certificate(task, solution);
  }
} // namespace harmap
