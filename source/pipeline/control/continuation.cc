#include "pipeline/control/continuation.h"

#include "map/quality.h"
#include "pipeline/barrier.h"
#include "space/boundary.h"

namespace harmap
{
  namespace
  {
    /** Newton's method converges soon, or a shorter step in strength is
     * cheaper; and so does a minimiser that has stopped gaining. */
    constexpr unsigned int most_newton_steps = 12, most_settling_steps = 25;

    /** A map short of the full strength only starts the next step, and the last
     * is settled afterwards. Each starts near its minimum. */
    constexpr double rough = 1e-3, least_gain = 1e-5, first_convexity = 0.3;

    /** A step in strength grows after a success, and is stretched to the end if
     * that is near. */
    constexpr double growth = 1.5, stretch = 1.2;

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
            stopping.least_gain = std::max(stopping.least_gain, least_gain);
            return minimise(*problem, trial.x, stopping, first_convexity);
          }
        stopping.max_iterations =
          std::min(stopping.max_iterations, most_newton_steps);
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
      trial.stage = homotopy.stands_in && equation.form->signature.has_energy ?
                      Stage::control_energy :
                      homotopy.stage;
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

    struct Patience
    {
      double least_step;
      unsigned int n_insertions;
    };

    /** Follows one family, if there is one, from a strength. */
    double
    follow_family(Task &task,
                  Solution &solution,
                  const Homotopy &homotopy,
                  const Homotopy::Family &family,
                  double reached,
                  Patience patience,
                  const Stopping &stopping)
    {
      const std::size_t most_dofs = growth_limit(solution.space);
      for (double step = homotopy.first_step;
           family && reached < 1 && step >= patience.least_step;)
        {
          const double strength =
            reached + stretch * step < 1 ? reached + step : 1;
          Solution trial = solution;
          if (solve_at(task,
                       trial,
                       homotopy,
                       family(strength, trial.space),
                       strength < 1 ?
                         Stopping{rough, stopping.max_iterations, rough} :
                         stopping) &&
              !(homotopy.strays && homotopy.strays(solution, trial)))
            {
              solution = std::move(trial);
              reached = strength;
              step *= growth;
              continue;
            }
          solution.certificate.faults = trial.certificate.faults;
          if (patience.n_insertions > 0 &&
              insert_knots_at_faults(solution, most_dofs))
            --patience.n_insertions;
          else
            step = (strength - reached) / 2;
        }
      return reached;
    }
  } // namespace

  void
  settle(Task &task, Solution &map, Stopping stopping)
  {
    stopping.max_iterations =
      std::min(stopping.max_iterations, most_settling_steps);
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
    // The least step in strength and the most knot insertions. A family that
    // another takes over from gives up early.
    const bool is_last = !homotopy.energy && !homotopy.has_successor;
    const Patience weak = is_last ? Patience{0.01, 6} :
                                    Patience{0.2 * homotopy.first_step, 0},
                   energy{0.05, 8};
    const double reached =
      follow_family(task, solution, homotopy, homotopy.weak, 0, weak, stopping);
    return follow_family(
      task, solution, homotopy, homotopy.energy, reached, energy, stopping);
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
    const bool was_minimised = solution.equation.has_energy();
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
