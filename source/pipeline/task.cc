#include "pipeline/task.h"

#include "base/stopwatch.h"
#include "base/text.h"
#include "map/certificate.h"
#include "solver/line_problem.h"
#include "solver/plain_problem.h"
#include "solver/tuned_problem.h"

#include <iomanip>

namespace harmap
{
  std::string
  name_of(const Stage stage)
  {
    static constexpr std::array names{"dg",
                                      "hessian recovery",
                                      "rotation free",
                                      "weak",
                                      "winslow",
                                      "laplace",
                                      "prolongation",
                                      "lower epsilon",
                                      "barrier",
                                      "certificate",
                                      "estimate",
                                      "full knots",
                                      "weights",
                                      "final certificate",
                                      "moved boundary",
                                      "interface removal",
                                      "control map",
                                      "controlled map",
                                      "coupled system",
                                      "wall potentials",
                                      "control energy",
                                      "orthogonality",
                                      "smooth interfaces",
                                      "right angles",
                                      "layers"};
    static_assert(names.size() == static_cast<std::size_t>(Stage::layers) + 1);
    return names[static_cast<std::size_t>(stage)];
  }

  std::unique_ptr<EnergyProblem>
  Task::problem(const Space &space,
                const Equation &equation,
                const Constraints &constraints,
                SlidingBoundary *sliding) const
  {
    if (equation.lines)
      return make_line_problem(
        space,
        equation.lines,
        constraints,
        [space](const Vector &x) {
          return certify(space.patches(x)).verdict ==
                 Certificate::Verdict::valid;
        },
        sliding);
    return (parameters.solver.plain_path ?
              make_plain_problem :
              make_tuned_problem)(space, equation, constraints, ranks);
  }

  bool
  Task::stage(const Stage stage,
              const Space &space,
              const std::function<Outcome()> &work)
  {
    const std::string name = name_of(stage);
    // From about here on, a stage may take over a second.
    constexpr unsigned int slow_space = 30000;
    if (space.n_dofs() > slow_space && stage != Stage::certificate &&
        stage != Stage::final_certificate)
      say(concat("  ", name, " is running"));
    const Stopwatch watch;
    const Outcome outcome = work();
    report.stages.push_back({name,
                             outcome.iterations,
                             space.n_dofs(),
                             outcome.converged,
                             watch.seconds(),
                             outcome.mesh_loop_cells});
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
