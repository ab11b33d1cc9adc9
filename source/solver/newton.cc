#include "solver/iterations.h"
#include "solver/nox.h"

#include <NOX_LineSearch_Generic.H>
#include <NOX_LineSearch_UserDefinedFactory.H>
#include <NOX_Solver_LineSearchBased.H>

namespace harmap
{
  namespace
  {
    using nox::entries_of;
    using NOX::StatusTest::Converged;
    using NOX::StatusTest::Failed;

    /** A Newton method that brings its own line search. */
    class DampedMethod : public nox::Method,
                         public NOX::LineSearch::Generic,
                         public NOX::LineSearch::UserDefinedFactory
    {
    public:
      DampedMethod(Problem &problem, const Stopping &stopping)
        : problem(problem)
        , stopping(stopping)
      {}

      Outcome
      run(Vector &x)
      {
        Teuchos::ParameterList options;
        options.sublist("Line Search")
          .set("Method", "User Defined")
          .set("User Defined Line Search Factory",
               Teuchos::rcpFromRef<NOX::LineSearch::UserDefinedFactory>(*this));
        const bool converged =
          nox::run<NOX::Solver::LineSearchBased>(*this, options, x);
        return {converged, iterations};
      }

      Vector
      residual(const Vector &x) override
      {
        return status == NOX::StatusTest::Unconverged ? problem.residual(x) :
                                                        Vector(x.size());
      }

      bool
      compute(NOX::Abstract::Group &next,
              double &length,
              const NOX::Abstract::Vector &step,
              const NOX::Solver::Generic &solver) override
      {
        const NOX::Abstract::Group &current = solver.getPreviousSolutionGroup();
        length = 1;
        if (status != Failed)
          search(current, step, next);
        return true;
      }

      Teuchos::RCP<NOX::LineSearch::Generic>
      buildLineSearch(const Teuchos::RCP<NOX::GlobalData> &,
                      Teuchos::ParameterList &) const override
      {
        return Teuchos::rcpFromRef<NOX::LineSearch::Generic>(
          const_cast<DampedMethod &>(*this));
      }

    protected:
      /** Sets the next iterate, and the status once it is decided. */
      virtual void
      search(const NOX::Abstract::Group &current,
             const NOX::Abstract::Vector &step,
             NOX::Abstract::Group &next) = 0;

      /** Linearises at x and solves for the Newton step. */
      std::optional<Vector>
      new_step(const Vector &x, const Vector &f, const double tolerance)
      {
        if (iterations >= stopping.max_iterations || !std::isfinite(norm(f)))
          return std::nullopt;
        ++iterations;
        problem.linearise(x);
        return problem.solve(scaled(-1, f), tolerance);
      }

      Vector
      give_up(const Vector &x)
      {
        status = Failed;
        return Vector(x.size());
      }

      Problem &problem;
      const Stopping stopping;
      unsigned int iterations = 0;
    };

    /** The relative tolerances of the linear solves: for an exact Newton step,
     * for the correction that tests it, and for a convexified step. Tighter
     * ones save no Newton steps. */
    constexpr double step_tolerance = 3e-3, test_tolerance = 2e-2,
                     convexified_tolerance = 3e-2;

    /** No step is expected to gain more than the two digits of those solves. */
    constexpr double best_contraction = 1e-2;

    /**
     * Deuflhard's natural monotonicity test: a step is taken if it shortens
     * J^-1 F, with J the Jacobian at its start. When that correction is far
     * shorter than the step, it is the next step, and J is kept.
     */
    class RootFinder : public DampedMethod
    {
    public:
      using DampedMethod::DampedMethod;

      Vector
      direction(const Vector &x, const Vector &f) override
      {
        is_simplified = correction.has_value();
        std::optional<Vector> step = is_simplified ?
                                       std::exchange(correction, std::nullopt) :
                                       new_step(x, f, step_tolerance);
        return step ? std::move(*step) : give_up(x);
      }

    private:
      void
      search(const NOX::Abstract::Group &current,
             const NOX::Abstract::Vector &step,
             NOX::Abstract::Group &next) override
      {
        const double size = step.norm(NOX::Abstract::Vector::MaxNorm);
        if (size * (is_simplified ? 2 * contraction : 1) <= stopping.tolerance)
          {
            next.computeX(current, step, 1);
            status = Converged;
            return;
          }
        for (length = std::min(1., 4 * length); length > least_length;
             length /= 2)
          {
            next.computeX(current, step, length);
            next.computeF();
            if (!std::isfinite(next.getNormF()) && !is_simplified)
              continue;
            std::optional<Vector> simplified = problem.solve(
              scaled(-1, entries_of(next.getF())), test_tolerance);
            const double ratio =
              simplified ? norm(*simplified) / step.norm() : HUGE_VAL;
            if (ratio <= 1 - length / 4)
              {
                contraction =
                  std::max(max_norm(*simplified) / size, best_contraction);
                if (length == 1 && contraction < jacobian_is_kept)
                  correction = std::move(simplified);
                return;
              }
            if (is_simplified)
              break;
          }
        next = current;

        if (!is_simplified)
          status =
            size <= round_off_margin * stopping.tolerance ? Converged : Failed;
      }

      /** Steps shorter than this would not reach the root within the limit. */
      static constexpr double least_length = 2e-3;
      /** Under this contraction, a new Jacobian costs more than it gains. */
      static constexpr double jacobian_is_kept = 0.1;
      /** A step within so many tolerances may fail the test by round-off. */
      static constexpr double round_off_margin = 100;

      std::optional<Vector> correction;
      bool is_simplified = false;
      double contraction = 1;
      double length = 1;
    };

    /** Descends along Newton steps, with as little convexification as keeps
     * them useful. */
    class Minimiser : public DampedMethod
    {
    public:
      Minimiser(EnergyProblem &problem,
                const Stopping &stopping,
                const Vector &start,
                const double convexity)
        : DampedMethod(problem, stopping)
        , functional(problem)
        , energy(problem.energy(start))
        , convexity(convexity)
      {}

      Vector
      direction(const Vector &x, const Vector &f) override
      {
        while (std::isfinite(energy))
          {
            functional.convexify(convexity);
            std::optional<Vector> step = new_step(
              x, f, convexity > 0 ? convexified_tolerance : step_tolerance);
            if (step &&
                (dot(*step, f) < 0 || max_norm(*step) <= stopping.tolerance))
              return std::move(*step);
            if (convexity == 1)
              break;
            be_more_careful();
          }
        return give_up(x);
      }

    private:
      void
      be_more_careful()
      {
        convexity = std::clamp(4 * convexity, first_convexity, 1.);
      }

      void
      search(const NOX::Abstract::Group &current,
             const NOX::Abstract::Vector &step,
             NOX::Abstract::Group &next) override
      {
        const auto energy_at = [&](const double length) {
          next.computeX(current, step, length);
          Vector end = entries_of(next.getX());
          functional.bend_step(end);
          next.setX(NOX::LAPACK::Vector(end.size(), end.data()));
          return functional.energy(end);
        };
        const double slope = step.innerProduct(current.getF()),
                     noise = round_off * std::abs(energy);
        double length = 1, reached = energy_at(1);
        while (!(reached <= energy + armijo * length * slope + noise))
          {
            length /= 2;
            if (length < least_length)
              {
                next = current;
                if (convexity == 1)
                  status = Failed;
                convexity = 1;
                return;
              }
            reached = energy_at(length);
          }
        // A gain well above the quadratic model's means that the step is too
        // short.
        if (length == 1 && reached < energy + underestimate * slope - noise)
          {
            for (double further = energy_at(2);
                 further < reached && length < most_length;
                 further = energy_at(2 * length))
              {
                length *= 2;
                reached = further;
              }
            energy_at(length);
          }

        const double size = step.norm(NOX::Abstract::Vector::MaxNorm);
        const double error =
          convexity == 0 && length == 1 ?
            size * std::clamp(size / last_size, best_contraction, 1.) :
            size;
        if (error <= stopping.tolerance ||
            (length >= 1 &&
             energy - reached < stopping.least_gain * std::abs(energy)))
          status = Converged;
        energy = std::min(energy, reached);
        last_size = size;
        if (length >= 1)
          convexity = convexity < last_convexity ||
                          -slope < nearly_flat * std::abs(energy) ?
                        0 :
                        convexity / 3;
        else if (length < 0.5)
          be_more_careful();
      }

      /** Armijo's usual constant, and the relative noise of a summed energy. */
      static constexpr double armijo = 1e-4, round_off = 1e-12;
      /** Near a barrier, a useful step may be very short or long. */
      static constexpr double least_length = 1e-8, most_length = 16;
      /** The quadratic model gains half the slope; this is clearly more. */
      static constexpr double underestimate = 0.6;
      /** Less convexification than the first seldom mends a step, and less than
       * the last only slows the convergence. */
      static constexpr double first_convexity = 0.1, last_convexity = 0.01;
      /** At this relative slope the minimum is near, and the Hessian definite.
       */
      static constexpr double nearly_flat = 1e-7;

      EnergyProblem &functional;
      double energy;
      double convexity;
      double last_size = 1e-300;
    };
  } // namespace

  Outcome
  newton(Problem &problem, Vector &x, const Stopping &stopping)
  {
    return RootFinder(problem, stopping).run(x);
  }

  Outcome
  minimise(EnergyProblem &problem,
           Vector &x,
           const Stopping &stopping,
           const double convexity)
  {
    const Outcome outcome = Minimiser(problem, stopping, x, convexity).run(x);
    problem.convexify(0);
    return outcome;
  }
} // namespace harmap
