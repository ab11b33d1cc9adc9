#include "base/memory.h"
#include "base/stopwatch.h"
#include "outline/partition.h"
#include "pipeline/derivatives/moved_boundary.h"
#include "pipeline/derivatives/sensitivity.h"
#include "pipeline/derivatives/slid_boundary.h"
#include "pipeline/pipeline.h"
#include "pipeline/result.h"
#include "pipeline/weights.h"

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
    /** Of that solution, once it is asked for. */
    std::optional<Sensitivity> sensitivity = {};
    /** Of the map that solve() returned, once that is moved. */
    Vector defect = {};

    void
    require_solution() const
    {
      if (!task || !solution)
        throw InputError(
          "There is no map to differentiate or to move. Call solve() first.");
      if (!solution->rails.empty() || arcs_of(*task) == Arcs::merged)
        throw InputError(
          "Space/Curves = refit: the map's knots hold this outline only, and "
          "not a moved one. Set Space/Curves = auto or exact for the "
          "derivatives and solve_moved().");
    }

    Sensitivity &
    derivatives()
    {
      require_solution();
      return sensitivity ? *sensitivity : sensitivity.emplace(*task, *solution);
    }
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
    state->sensitivity.reset();
    state->solution.reset();
    state->defect.clear();
    Task &task =
      state->task.emplace(Task{outline.rescaled(outline.centre(), unit),
                               outline.centre(),
                               unit,
                               state->parameters,
                               ranks,
                               state->context.progress});

    task.memory = ranks.min(memory_limit());
    if (outline.partition() != nullptr)
      task.motions = outline.partition()->motions;

    Expected<Solution> solution = compute_map(task);
    task.report.seconds = watch.seconds();

    Map map = certified_map(task, solution.value());
    state->solution = std::move(solution.value());
    task.report.seconds = watch.seconds();
    return map;
  }

  Map
  Parameteriser::solve_moved(const Outline &outline)
  {
    return solve_moved(outline, Boundary::follows);
  }

  Map
  Parameteriser::solve_moved(const Outline &outline, const Boundary boundary)
  {
    state->require_solution();
    if (boundary == Boundary::slides)
      require_slidable(*state->solution);
    require_same_structure(state->task->outline, outline);
    const Stopwatch watch;
    if (state->defect.empty())
      state->defect = defect_of(*state->task, *state->solution);
    Task task = *state->task;
    if (renormalises(task))
      {
        task.origin = outline.centre();
        task.unit = std::sqrt(outline.area());
      }
    task.outline = outline.rescaled(task.origin, task.unit);
    task.report.stages.clear();
    Solution solution = *state->solution;

    const bool arrived = follow_boundary(task, solution, state->defect);
    task.report.seconds = watch.seconds();
    state->task->report = task.report;
    if (!arrived)
      throw NoCertificate(
        "The last map cannot follow the boundary this far and stay certified. "
        "Move the boundary less, or call solve() for a new layout.",
        std::make_shared<const Map>(map_of(task, solution)));

    Map map = boundary == Boundary::slides ?
                certified_map(task, with_slid_boundary(task, solution)) :
                certified_map(task, solution);
    task.report.seconds = watch.seconds();
    state->sensitivity.reset();
    state->task = std::move(task);
    state->solution = std::move(solution);
    return map;
  }

  ControlVectors
  Parameteriser::tangent(const ControlVectors &curve_motion)
  {
    return state->derivatives().tangent(curve_motion);
  }

  ControlVectors
  Parameteriser::adjoint(const ControlVectors &patch_gradient)
  {
    return state->derivatives().adjoint(patch_gradient);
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
    return Parameteriser(for_one_solve(parameters), context).solve(outline);
  }
} // namespace harmap
