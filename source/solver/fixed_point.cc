#include "solver/iterations.h"
#include "solver/nox.h"

#include <NOX_Solver_AndersonAcceleration.H>

namespace harmap
{
  namespace
  {
    /** A step gains less than a digit, so its linear solve needs no more. */
    constexpr double step_tolerance = 1e-3;

    using Update = std::function<std::optional<Vector>(const Vector &)>;

    /** Gives NOX the fixed-point update as the residual. */
    class FixedPointMethod : public nox::Method
    {
    public:
      FixedPointMethod(const Update &update, const Stopping &stopping)
        : update(update)
        , stopping(stopping)
      {}

      Vector
      residual(const Vector &x) override
      {
        ++iterations;
        const std::optional<Vector> step = update(x);
        if (step && max_norm(*step) <= stopping.tolerance)
          status = NOX::StatusTest::Converged;
        else if (!step || iterations >= stopping.max_iterations)
          status = NOX::StatusTest::Failed;
        return step.value_or(Vector(x.size()));
      }

      unsigned int iterations = 0;

    private:
      const Update &update;
      const Stopping stopping;
    };
  } // namespace

  Outcome
  fixed_point(const Update &update,
              Vector &x,
              const Stopping &stopping,
              const unsigned int anderson_depth)
  {
    Teuchos::ParameterList options;
    options.sublist("Anderson Parameters")
      .set("Storage Depth", static_cast<int>(anderson_depth))
      .set("Mixing Parameter", 1.);
    options.sublist("Line Search").set("Method", "Full Step");
    FixedPointMethod method(update, stopping);
    const bool converged =
      nox::run<NOX::Solver::AndersonAcceleration>(method, options, x);
    return {converged, method.iterations};
  }

  Outcome
  fixed_point(Problem &problem,
              Vector &x,
              const Stopping &stopping,
              const unsigned int anderson_depth)
  {
    const auto update = [&](const Vector &iterate) {
      problem.linearise(iterate);
      return problem.solve(scaled(-1, problem.residual(iterate)),
                           step_tolerance);
    };
    return fixed_point(update, x, stopping, anderson_depth);
  }
} // namespace harmap
