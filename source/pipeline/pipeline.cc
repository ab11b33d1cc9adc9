#include "pipeline/pipeline.h"

#include "base/text.h"
#include "control/declare.h"
#include "pipeline/barrier.h"
#include "pipeline/control/controls.h"
#include "pipeline/economy/economise.h"
#include "pipeline/economy/final_knots.h"
#include "pipeline/harmonic_map.h"
#include "pipeline/layout_search.h"
#include "pipeline/schemes/non_divergence.h"
#include "pipeline/sketch.h"
#include "pipeline/weights.h"
#include "space/declare.h"

namespace harmap
{
  Route
  route_for(const Parameters &parameters)
  {
    const bool is_controlled = wants_control(parameters.control);
    if (!parameters.solver.schemes.empty())
      return {{solve_schemes},
              {resolve_to_size,
               is_controlled ? apply_controls : refine_harmonic_map,
               add_final_knots}};
    if (is_controlled)
      return {{reduce_to_sketch, find_valid_map, rough_in, fill_in},
              {refine_to_size, apply_controls, add_final_knots}};
    return {{reduce_to_sketch, find_valid_map, rough_in, slide_boundary},
            {place_knots, settle_points, add_final_knots}};
  }

  Expected<Solution>
  run(Task &task, Expected<Solution> map, const std::vector<Operation> &steps)
  {
    for (const Operation step : steps)
      if (map)
        map = step(task, std::move(map.value()));
    return map;
  }

  namespace
  {
    /** A stand-in that fails its NURBS map comes this much closer to the
     * curves, down to about the default tolerance. */
    constexpr double tightening = 20, least_slack = 1e-5;

    Expected<Solution>
    polynomial_map(Task &task)
    {
      const Route route = route_for(task.parameters);
      Expected<Solution> best = search_layouts(task, route.on_each_layout);
      const bool slides = best && !best.value().rails.empty();
      Expected<Solution> map = run(task, std::move(best), route.on_best_layout);
      if (map || !slides || map.setback().kind == Setback::Kind::unsuitable)
        return map;
      task.say(
        "the refitted boundary has failed, so the curves are kept exact");
      task.parameters.space.curves = SpaceParameters::Curves::exact;
      return polynomial_map(task);
    }
  } // namespace

  Expected<Solution>
  compute_map(Task &task)
  {
    for (;; task.slack /= tightening)
      {
        Expected<Solution> map = polynomial_map(task);
        if (!map || arcs_of(task) == Arcs::fitted ||
            add_weights(task, map.value()) || task.slack < least_slack)
          return map;
        task.say("the weights spoil the map, so the arcs get more knots");
      }
  }

  Parameters
  for_one_solve(Parameters parameters)
  {
    SpaceParameters &space = parameters.space;
    const Layout::Type type = parameters.layout.type;
    if (space.curves == SpaceParameters::Curves::automatic &&
        space.knot_spans == 0 &&
        (type == Layout::Type::automatic || type == Layout::Type::fitted))
      space.curves = SpaceParameters::Curves::refit;
    return parameters;
  }

  void
  check_parameters(const Parameters &parameters)
  {
    check_control_parameters(parameters.control);
    const SpaceParameters &space = parameters.space;
    if (space.degree == 1 || space.degree > 6)
      throw InputError(
        concat("Space/Degree: ",
               space.degree,
               " is not allowed. Give 2 to 6, or 0 for the outline's degree."));

    check_space_parameters(space);
    check_iteration(parameters.solver);
  }
} // namespace harmap
