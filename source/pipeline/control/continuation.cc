#include "pipeline/control/continuation.h"

#include "map/quality.h"
#include "pipeline/barrier.h"
#include "space/boundary.h"

namespace harmap
{
  namespace
  {
    Constraints
    constraints_of(const Task &task,
                   const Solution &solution,
                   const Homotopy &homotopy)
    {
      Constraints constraints{solution.space.on_boundary(), solution.x};
      if (!homotopy.is_map)
        return constraints;
      const Vector boundary = boundary_of(task, solution).values;
      const std::size_t n = solution.x.size() / solution.space.n_dofs();
      for (std::size_t i = 0; i < boundary.size(); ++i)
        constraints.values[i / 2 * n + i % 2] = boundary[i];
      return constraints;
    }

    /** Solves the trial's equation, and certifies the result. */
    void
    iterate(Task &task,
            Solution &trial,
            const Homotopy &homotopy,
            Stopping stopping)
    {
      trial.certificate = {Certificate::Verdict::folded, {}};
      trial.converged = task.stage(trial.stage, trial.space, [&] {
        const Constraints constraints = constraints_of(task, trial, homotopy);
        const auto problem =
          task.problem(trial.space, trial.equation, constraints);
        if (trial.equation.form->signature.has_energy)
          {
            impose(constraints, trial.x);
            stopping.least_gain = std::max(stopping.least_gain, 1e-5);
            return minimise(*problem, trial.x, stopping, 0.3);
          }
        // Newton's method converges soon, or a shorter step in strength is
        // cheaper.
        stopping.max_iterations = std::min(stopping.max_iterations, 12U);
        return newton(*problem, trial.x, stopping);
      });
      if (trial.converged)
        trial.certificate = certify(trial.space.patches(trial.x), task.ranks);
    }

    /** One step; true if it converges to a valid map. */
    bool
    solve_at(Task &task,
             Solution &trial,
             const Homotopy &homotopy,
             Equation equation,
             const Stopping &stopping)
    {
      const Vector start = trial.x;
      trial.stage = homotopy.stage;
      trial.equation = std::move(equation);
      trial.non_divergence.reset();
      iterate(task, trial, homotopy, stopping);
      if (!trial.equation.form->signature.has_energy)
        return trial.is_valid() &&
               (homotopy.least_quality == 0 ||
                measure_quality(trial.space.patches(trial.x), task.ranks)
                    .min_scaled_jacobian >= homotopy.least_quality);

      // A minimiser folds only between the quadrature points.
      if (trial.converged && !trial.is_valid())
        {
          trial.x = start;
          trial.equation.quadrature = lobatto_rule(trial.space.degree() + 8);
          iterate(task, trial, homotopy, stopping);
        }
      if (trial.is_valid() && stopping.least_gain == 0 && homotopy.is_map)
        settle(task, trial, stopping);
      return trial.is_valid();
    }

    /** Follows one family from a strength, and inserts knots a number of times
     * at most. */
    double
    follow_family(Task &task,
                  Solution &solution,
                  const Homotopy &homotopy,
                  const Homotopy::Family &family,
                  double reached,
                  const double least_step,
                  unsigned int n_insertions,
                  const Stopping &stopping)
    {
      const std::size_t most_dofs = growth_limit(solution.space);
      for (double step = homotopy.first_step;
           reached < 1 && step >= least_step;)
        {
          const double strength = reached + 1.2 * step < 1 ? reached + step : 1;
          Solution trial = solution;
          if (solve_at(task,
                       trial,
                       homotopy,
                       family(strength, trial.space),
                       strength < 1 ?
                         Stopping{1e-3, stopping.max_iterations, 1e-3} :
                         stopping) &&
              !(homotopy.strays && homotopy.strays(solution, trial)))
            {
              solution = std::move(trial);
              reached = strength;
              step *= 1.5;
              continue;
            }
          solution.certificate.faults = trial.certificate.faults;
          if (n_insertions > 0 && insert_knots_at_faults(solution, most_dofs))
            --n_insertions;
          else
            step = (strength - reached) / 2;
        }
      return reached;
    }
  } // namespace

  void
  settle(Task &task, Solution &map, Stopping stopping)
  {
    stopping.max_iterations = std::min(stopping.max_iterations, 25U);
    Solution settled = map;
    map.converged = false;
    solve(task, settled, stopping);
    settled.certificate = certify(settled.space.patches(settled.x), task.ranks);
    if (settled.is_valid())
      map = std::move(settled);
  }

  double
  follow(Task &task,
         Solution &solution,
         const Homotopy &homotopy,
         const Stopping &stopping)
  {
    double reached = 0;
    if (homotopy.weak)
      reached =
        homotopy.energy || homotopy.has_successor ?
          follow_family(task,
                        solution,
                        homotopy,
                        homotopy.weak,
                        0,
                        0.2 * homotopy.first_step,
                        0,
                        stopping) :
          follow_family(
            task, solution, homotopy, homotopy.weak, 0, 0.01, 6, stopping);
    if (homotopy.energy)
      reached = follow_family(
        task, solution, homotopy, homotopy.energy, reached, 0.05, 8, stopping);
    return reached;
  }

  bool
  refine(Task &task,
         Solution &solution,
         const Space &finer,
         const Homotopy &homotopy,
         const Stopping &stopping)
  {
    Solution start = solution;
    prolong(start, finer);
    const bool was_minimised =
      solution.equation.form && solution.equation.form->signature.has_energy;
    for (const Homotopy::Family &family :
         {was_minimised ? nullptr : homotopy.weak, homotopy.energy})
      if (Solution trial = start;
          family &&
          solve_at(task, trial, homotopy, family(1, trial.space), stopping))
        {
          solution = std::move(trial);
          return true;
        }
    return false;
  }
} // namespace harmap
