#include "pipeline/task.h"

#include "base/stopwatch.h"
#include "base/text.h"
#include "solver/plain_problem.h"
#include "solver/tuned_problem.h"

#include <iomanip>

namespace harmap
{
  std::unique_ptr<EnergyProblem>
  Task::problem(const Space &space,
                const Equation &equation,
                const Constraints &constraints) const
  {
    return (parameters.solver.plain_path ?
              make_plain_problem :
              make_tuned_problem)(space, equation, constraints, ranks);
  }

  bool
  Task::stage(const std::string &name,
              const Space &space,
              const std::function<Outcome()> &work)
  {
    const Stopwatch watch;
    const Outcome outcome = work();
    report.stages.push_back({name,
                             outcome.iterations,
                             space.n_dofs(),
                             outcome.converged,
                             watch.seconds()});
    say(concat("  ",
               std::left,
               std::setw(18),
               name,
               std::right,
               std::setw(8),
               space.n_dofs(),
               " control points ",
               outcome.iterations > 0 ?
                 concat(std::setw(3),
                        outcome.iterations,
                        outcome.iterations == 1 ? " step " : " steps") :
                 std::string(9, ' '),
               std::fixed,
               std::setprecision(3),
               std::setw(8),
               report.stages.back().seconds,
               " s",
               outcome.converged ? "" : "  not reached"));
    return outcome.converged;
  }

  void
  Task::say(const std::string &line) const
  {
    if (progress)
      progress(line);
  }
} // namespace harmap
