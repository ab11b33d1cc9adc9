#include "pipeline/pipeline.h"

#include "base/text.h"
#include "control/declare.h"
#include "pipeline/barrier.h"
#include "pipeline/cell_quality.h"
#include "pipeline/control/controls.h"
#include "pipeline/harmonic_map.h"
#include "pipeline/schemes/non_divergence.h"
#include "pipeline/sketch.h"

namespace harmap
{
  Route
  route_for(const Parameters &parameters)
  {
    Route route =
      parameters.solver.schemes.empty() ?
        Route{{reduce_to_sketch, find_valid_map, rough_in_quality, fill_in},
              {finish_quality}} :
        Route{{solve_schemes}, {refine_harmonic_map}};
    if (wants_control(parameters.control))
      route.on_best_layout = {apply_controls};
    return route;
  }

  Expected<Solution>
  run(Task &task, Expected<Solution> map, const std::vector<Step> &steps)
  {
    for (const Step step : steps)
      if (map)
        map = step(task, std::move(map.value()));
    return map;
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
    if (space.knot_spans == 0 || space.knot_spans > 4096)
      throw InputError(concat("Space/Knot spans: ",
                              space.knot_spans,
                              " is not allowed. Give 1 to 4096."));
    check_iteration(parameters.solver);
  }
} // namespace harmap
