#include "pipeline/first_space.h"

#include "base/text.h"
#include "layout/chain_knots.h"
#include "pipeline/control/needs.h"
#include "space/reference.h"

namespace harmap
{
  namespace
  {
    /** The most control points times (2 degree + 1)^2; memory is about 70
     * bytes for each. */
    constexpr double most_matrix_blocks = 2e8;

    std::optional<Setback>
    check_size(const Topology &topology,
               const std::vector<KnotVector> &chains,
               const SpaceParameters &parameters)
    {
      const auto size = [&](const unsigned int patch,
                            const unsigned int direction) {
        const KnotVector &chain =
          chains[topology.strand(patch, direction).chain];
        return chain.n_functions() +
               spans(chain).size() * (std::exp2(parameters.refinements) - 1);
      };
      double total = 0;
      for (unsigned int patch = 0; patch < topology.n_patches(); ++patch)
        total += size(patch, 0) * size(patch, 1);
      const double limit =
        std::floor(most_matrix_blocks / std::pow(2 * chains[0].degree + 1, 2));
      if (total > limit)
        return unsuitable(concat("Space/Refinements = ",
                                 parameters.refinements,
                                 " with Space/Knot spans = ",
                                 parameters.knot_spans,
                                 " gives ",
                                 total,
                                 " control points, and the limit at degree ",
                                 chains[0].degree,
                                 " is ",
                                 limit,
                                 ". Lower them, or raise Geometry/Tolerance."));
      return {};
    }

  } // namespace

  Expected<Space>
  base_space(const Task &task, const Layout &layout)
  {
    const SpaceParameters &parameters = task.parameters.space;
    Topology topology(layout);
    std::vector<KnotVector> chains = chain_knots(
      task.outline,
      layout,
      topology,
      parameters.degree > 0 ? parameters.degree : natural_degree(task.outline),
      parameters.knot_spans == SpaceParameters().knot_spans ?
        std::max(parameters.knot_spans,
                 spans_for_controls(task.parameters.control)) :
        parameters.knot_spans);
    if (auto setback = check_size(topology, chains, parameters))
      return *setback;
    return Space(std::move(topology), std::move(chains));
  }

  Expected<Solution>
  empty_map(Task &task, Layout layout)
  {
    if (auto setback = check_layout_for_controls(task, layout))
      return *setback;
    Expected<Space> base = base_space(task, layout);
    if (!base)
      return base.setback();
    Space &space = base.value();
    for (unsigned int level = task.nested_levels();
         level < task.parameters.space.refinements;
         ++level)
      space = space.refined();
    task.say(concat("layout ",
                    name_of(layout.type),
                    layout.domain == Layout::Domain::disc ? " on the disc" : "",
                    ": ",
                    space.n_patches(),
                    space.n_patches() == 1 ? " patch" : " patches",
                    " of degree ",
                    space.degree()));
    const SharedPatches reference = reference_map(task.outline, layout, space);
    return Solution{std::make_shared<const Layout>(std::move(layout)),
                    space,
                    Vector(2 * space.n_dofs()),
                    reference};
  }
} // namespace harmap
