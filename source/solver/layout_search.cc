#include "solver/layout_search.h"

#include "layout/custom.h"
#include "layout/templates.h"
#include "map/quality.h"

#include <harmap/exceptions.h>

namespace harmap
{
  namespace
  {
    double
    score(const Task &task, const Attempt &attempt)
    {
      const Solution &solution = attempt.solution;
      return attempt.succeeded ?
               measure_quality(solution.space.patches(solution.x), task.ranks)
                 .min_scaled_jacobian :
               -1. * solution.certificate.faults.size();
    }
  } // namespace

  Attempt
  search_layouts(Task &task)
  {
    using Type = LayoutParameters::Type;
    const LayoutParameters &parameters = task.parameters.layout;
    if (parameters.type == Type::custom)
      return attempt(task, custom_layout(task.outline, parameters));

    std::optional<Attempt> best;
    for (const auto &[type, make] : {std::pair(Type::single, &single_layout),
                                     std::pair(Type::leaf, &leaf_layout),
                                     std::pair(Type::ring, &ring_layout)})
      {
        if (parameters.type == type)
          return attempt(task, make(task.outline, parameters.reference_domain));
        if (parameters.type != Type::automatic ||
            (best && score(task, *best) >
                       (task.parameters.solver.schemes.empty() ? 0.5 : 0)))
          continue;
        std::optional<Layout> layout;
        try
          {
            layout = make(task.outline, parameters.reference_domain);
          }
        catch (const InputError &)
          {
            continue;
          }
        Attempt next = attempt(task, std::move(*layout));
        if (!best || score(task, next) > score(task, *best))
          best = std::move(next);
      }
    if (!best)
      throw InputError("Layout/Type: no layout covers this outline.");
    return std::move(*best);
  }
} // namespace harmap
