#include "base/stopwatch.h"
#include "solver/layout_search.h"
#include "solver/result.h"

#include <harmap/parameterise.h>

namespace harmap
{
  struct Parameteriser::State
  {
    Parameters parameters;
    Context context;
    std::optional<Task> task = {};
    /** Of the last solve, if it succeeded. */
    std::optional<Solution> solution = {};
  };

  Parameteriser::Parameteriser(Parameters parameters, Context context)
    : state(std::make_unique<State>(
        State{std::move(parameters), std::move(context)}))
  {
    check_parameters(state->parameters);
  }

  Parameteriser::Parameteriser(Parameteriser &&) noexcept = default;
  Parameteriser &
  Parameteriser::operator=(Parameteriser &&) noexcept = default;
  Parameteriser::~Parameteriser() = default;

  Map
  Parameteriser::solve(const Outline &outline)
  {
    const Ranks ranks(state->context.communicator);
    const Stopwatch watch;
    const double unit = std::sqrt(outline.area());
    state->solution.reset();
    Task &task =
      state->task.emplace(Task{outline.rescaled(outline.centre(), unit),
                               outline.centre(),
                               unit,
                               state->parameters,
                               ranks,
                               state->context.progress});

    Attempt best = search_layouts(task);
    const Layout &layout = *best.solution.layout;
    task.report.layout = layout.name;
    task.report.reference_domain = std::array{
      "polygon", "disc", "region"}[static_cast<std::size_t>(layout.domain)];
    if (best.succeeded)
      complete(task, best);
    task.report.seconds = watch.seconds();
    if (!best.succeeded)
      give_up(task, best.solution);

    Map map = certified_map(task, best.solution);
    state->solution = std::move(best.solution);
    task.report.seconds = watch.seconds();
    return map;
  }

  const Report &
  Parameteriser::report() const
  {
    static const Report none;
    return state->task ? state->task->report : none;
  }

  Map
  parameterise(const Outline &outline,
               const Parameters &parameters,
               const Context &context)
  {
    return Parameteriser(parameters, context).solve(outline);
  }
} // namespace harmap
