#include "solver/iterations.h"
#include "solver/nox.h"

#include <NOX_Solver_AndersonAcceleration.H>

namespace harmap
{
  namespace
  {
    /** Gives NOX the fixed-point update -A(x)^-1 F(x) as the residual. */
    class FixedPointMethod : public nox::Method
    {
    public:
      FixedPointMethod(Problem &problem, const Stopping &stopping)
        : problem(problem)
        , stopping(stopping)
      {}

      Vector
      residual(const Vector &x) override
      {
        ++iterations;
        problem.linearise(x);
        const std::optional<Vector> update =
          problem.solve(scaled(-1, problem.residual(x)), 1e-4);
        if (update && max_norm(*update) <= stopping.tolerance)
          status = NOX::StatusTest::Converged;
        else if (!update || iterations >= stopping.max_iterations)
          status = NOX::StatusTest::Failed;
        return update.value_or(Vector(x.size()));
      }

      unsigned int iterations = 0;

    private:
      Problem &problem;
      const Stopping stopping;
    };
  } // namespace

  Outcome
  fixed_point(Problem &problem,
              Vector &x,
              const Stopping &stopping,
              const unsigned int anderson_depth)
  {
    Teuchos::ParameterList options;
    options.sublist("Anderson Parameters")
      .set("Storage Depth", static_cast<int>(anderson_depth))
      .set("Mixing Parameter", 1.);
    options.sublist("Line Search").set("Method", "Full Step");
    FixedPointMethod method(problem, stopping);
    const bool converged =
      nox::run<NOX::Solver::AndersonAcceleration>(method, options, x);
    return {converged, method.iterations};
  }
} // namespace harmap
