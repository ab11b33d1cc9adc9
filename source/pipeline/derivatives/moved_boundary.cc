#include "pipeline/derivatives/moved_boundary.h"

#include "base/text.h"
#include "pipeline/derivatives/sensitivity.h"
#include "space/boundary.h"
#include "space/vectors.h"

namespace harmap
{
  namespace
  {
    /** Bounds the work on a move that cannot be followed. */
    constexpr unsigned int most_stretches = 24;
    constexpr double shortest_stretch = 1. / 64;

    /** Beyond these, a shorter stretch is cheaper than more steps. */
    constexpr unsigned int most_newton_steps = 8, most_descent_steps = 20;

    /** A map on the way, and the tangent to it, only start the next iteration.
     */
    constexpr double passing_tolerance = 1e-5, tangent_tolerance = 1e-6;

    /** A few steps of three digits each take a converged map to round-off. */
    constexpr double polish_tolerance = 1e-3, round_off = 1e-12;

    /** The prediction is near the minimum, so the Hessian needs little help. */
    constexpr double first_convexity = 0.1;

    bool
    same_links(const Outline::Loop &a, const Outline::Loop &b)
    {
      return a.is_hole == b.is_hole &&
             std::equal(a.links.begin(),
                        a.links.end(),
                        b.links.begin(),
                        b.links.end(),
                        [](const Outline::Link x, const Outline::Link y) {
                          return x.curve == y.curve && x.reversed == y.reversed;
                        });
    }

    bool
    is_valid(const Task &task, const Solution &solution)
    {
      return certify(solution.space.patches(solution.x), task.ranks).verdict ==
             Certificate::Verdict::valid;
    }

    /** F(x) = defect in place of F(x) = 0. */
    class WithDefect : public EnergyProblem
    {
    public:
      WithDefect(std::unique_ptr<Problem> problem, const Vector &defect)
        : problem(std::move(problem))
        , defect(defect)
      {}

      Vector
      residual(const Vector &x) override
      {
        Vector f = problem->residual(x);
        add(f, -1, defect);
        return f;
      }

      void
      linearise(const Vector &x) override
      {
        problem->linearise(x);
      }

      std::optional<Vector>
      solve(const Vector &right_hand_side, const double tolerance) override
      {
        return problem->solve(right_hand_side, tolerance);
      }

      std::optional<Vector>
      solve_transposed(const Vector &right_hand_side) override
      {
        return problem->solve_transposed(right_hand_side);
      }

      double
      energy(const Vector &x) override
      {
        return dynamic_cast<EnergyProblem &>(*problem).energy(x) -
               dot(defect, x);
      }

      void
      convexify(const double share) override
      {
        dynamic_cast<EnergyProblem &>(*problem).convexify(share);
      }

    private:
      const std::unique_ptr<Problem> problem;
      const Vector &defect;
    };

    /**
     * Takes a converged x on to round-off with the last Jacobian, so that the
     * map is smooth in the outline even for a line search's shortest steps.
     */
    void
    polish(Problem &problem, Vector &x, double longest)
    {
      for (unsigned int n = 0; n < most_newton_steps && longest > round_off;
           ++n)
        {
          const std::optional<Vector> step =
            problem.solve(problem.residual(x), polish_tolerance);
          if (!step || !(max_norm(*step) < longest))
            return;
          add(x, -1, *step);
          longest = max_norm(*step) / 2;
        }
    }

    /** Moves a solution along its tangent to new boundary values, and corrects
     * it there. */
    Outcome
    advance(const Task &task,
            Solution &solution,
            const Constraints &boundary,
            const Vector &defect,
            const bool is_last)
    {
      Stopping stopping = task.stopping();
      stopping.max_iterations =
        std::min(stopping.max_iterations, most_descent_steps);
      if (!is_last)
        stopping.tolerance = std::max(stopping.tolerance, passing_tolerance);
      WithDefect problem(newton_problem(task, solution, boundary), defect);
      Vector move = solution.x;
      impose(boundary, move);
      add(move, -1, solution.x);
      problem.linearise(solution.x);
      const std::optional<Vector> tangent =
        problem.solve(move, tangent_tolerance);
      add(solution.x, 1, tangent.value_or(move));
      impose(boundary, solution.x);
      if (!tangent || !is_valid(task, solution))
        return {false, 1};

      const Vector predicted = solution.x;
      Outcome outcome =
        newton(problem,
               solution.x,
               {stopping.tolerance,
                std::min(stopping.max_iterations, most_newton_steps)});
      if (!outcome.converged && !solution.non_divergence &&
          solution.equation.has_energy())
        {
          solution.x = predicted;
          const Outcome descent =
            minimise(problem, solution.x, stopping, first_convexity);
          outcome = {descent.converged,
                     outcome.iterations + descent.iterations};
        }
      if (outcome.converged && is_last)
        polish(problem, solution.x, 100 * stopping.tolerance);
      ++outcome.iterations;
      return outcome;
    }
  } // namespace

  void
  require_same_structure(const Outline &before, const Outline &after)
  {
    const auto refuse = [](const std::string &cause) {
      throw InputError(cause + ". solve_moved() lets only the control points "
                               "move; call solve() for any other change.");
    };
    if (before.curves().size() != after.curves().size())
      refuse(concat("The outline has ",
                    after.curves().size(),
                    " curves instead of ",
                    before.curves().size()));
    for (std::size_t k = 0; k < before.curves().size(); ++k)
      if (const Curve &a = before.curves()[k].curve,
          &b = after.curves()[k].curve;
          a.basis.degree != b.basis.degree || a.basis.knots != b.basis.knots ||
          a.weights != b.weights)
        refuse(after.curves()[k].name +
               ": the degree, the knots or the weights have changed");
    if (!std::equal(before.loops().begin(),
                    before.loops().end(),
                    after.loops().begin(),
                    after.loops().end(),
                    same_links))
      refuse("The curves now form other loops, or the same loops in the other "
             "sense");
  }

  Vector
  defect_of(const Task &task, const Solution &solution)
  {
    return newton_problem(
             task, solution, {solution.space.on_boundary(), solution.x})
      ->residual(solution.x);
  }

  bool
  follow_boundary(Task &task, Solution &solution, const Vector &defect)
  {
    const Constraints goal = boundary_of(task, solution);
    const Vector start = solution.x;
    solution.converged = task.stage(Stage::moved_boundary, solution.space, [&] {
      Outcome total;
      double reached = 0, stretch = 1;
      Solution trial = solution;
      for (unsigned int n = 0;
           n < most_stretches && reached < 1 && stretch >= shortest_stretch;
           ++n)
        {
          const double t = std::min(reached + stretch, 1.);
          Constraints boundary{goal.fixed, scaled(t, goal.values)};
          add(boundary.values, 1 - t, start);

          trial.x = solution.x;
          const Outcome outcome =
            advance(task, trial, boundary, defect, t == 1);
          total.iterations += outcome.iterations;
          const bool succeeded = outcome.converged && is_valid(task, trial);
          stretch = (t - reached) * (succeeded ? 1.5 : 0.5);
          if (succeeded)
            {
              solution.x = trial.x;
              reached = t;
            }
        }
      solution.x = trial.x;
      total.converged = reached == 1;
      return total;
    });
    return certify(task, solution) && solution.converged;
  }
} // namespace harmap
