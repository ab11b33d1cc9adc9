#include "pipeline/first_space.h"

#include "base/text.h"
#include "layout/chain_knots.h"
#include "layout/seams.h"
#include "pipeline/control/needs.h"
#include "pipeline/weights.h"
#include "space/reference.h"

#include <iomanip>

namespace harmap
{
  namespace
  {
    /** The most control points times (2 degree + 1)^2, and the bytes that each
     * of these takes. */
    constexpr double most_matrix_blocks = 2e8, bytes_per_block = 70;

    /** Unless it is given, the fewest spans on an edge that leave a harmonic
     * map or a control room to act. */
    constexpr unsigned int usual_spans = 4;

    /** The estimate places its own knots, and the small patches of a fitted
     * layout need fewer to start from. */
    constexpr unsigned int sketch_spans = 2;

    bool
    places_own_knots(const Parameters &parameters)
    {
      return parameters.solver.schemes.empty() &&
             !wants_control(parameters.control);
    }
  } // namespace

  double
  most_control_points(const Task &task, const unsigned int degree)
  {
    return std::floor(
      std::min(most_matrix_blocks, task.memory / bytes_per_block) /
      std::pow(2 * degree + 1, 2));
  }

  std::string
  limit_text(const Task &task, const unsigned int degree)
  {
    return concat("the limit at degree ",
                  degree,
                  " is ",
                  most_control_points(task, degree),
                  task.memory < bytes_per_block * most_matrix_blocks ?
                    concat(std::fixed,
                           std::setprecision(1),
                           " with the ",
                           task.memory / 1e9,
                           " GB of memory here") :
                    "");
  }

  std::optional<Setback>
  check_size(const Task &task,
             const Topology &topology,
             const std::vector<KnotVector> &chains,
             const unsigned int n_bisections)
  {
    const SpaceParameters &parameters = task.parameters.space;
    const auto size = [&](const unsigned int patch,
                          const unsigned int direction) {
      const KnotVector &chain = chains[topology.strand(patch, direction).chain];
      return chain.n_functions() +
             spans(chain).size() * (std::exp2(n_bisections) - 1);
    };
    double total = 0;
    for (unsigned int patch = 0; patch < topology.n_patches(); ++patch)
      total += size(patch, 0) * size(patch, 1);

    const bool is_sized = parameters.cell_size > 0 ||
                          !parameters.cell_size_function.empty() ||
                          !parameters.material_cell_sizes.empty();
    if (total > most_control_points(task, chains[0].degree))
      return unsuitable(
        concat("Space/Refinements = ",
               parameters.refinements,
               " with Space/Knot spans = ",
               parameters.knot_spans,
               is_sized ? " and the cell size" : "",
               " gives ",
               total,
               " control points, and ",
               limit_text(task, chains[0].degree),
               ". Lower them, or raise ",
               is_sized ? "Space/Cell size." : "Geometry/Tolerance."));
    return {};
  }

  Expected<Space>
  base_space(const Task &task, const Layout &layout)
  {
    const SpaceParameters &parameters = task.parameters.space;
    const bool is_sketch = layout.domain == Layout::Domain::region &&
                           places_own_knots(task.parameters);
    Topology topology(layout);
    std::vector<KnotVector> chains = chain_knots(
      task.outline,
      layout,
      topology,
      degree_of(task),
      parameters.knot_spans > 0 ? parameters.knot_spans :
      is_sketch                 ? sketch_spans :
                                  std::max(usual_spans,
                           spans_for_controls(task.parameters.control)));
    if (auto setback =
          check_size(task, topology, chains, parameters.refinements))
      return *setback;
    return Space(std::move(topology), std::move(chains));
  }

  Expected<Solution>
  empty_map(Task &task, Layout layout)
  {
    if (auto setback = check_layout_for_controls(task, layout))
      return *setback;
    layout = with_weights(task, std::move(layout));
    Expected<Space> base = base_space(task, layout);
    if (!base)
      return base.setback();
    Space &space = base.value();
    for (unsigned int level = task.nested_levels();
         level < task.parameters.space.refinements &&
         !places_own_knots(task.parameters);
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
    layout.materials = materials_of(task.outline, layout);
    const SharedPatches reference = reference_map(task.outline, layout, space);
    return Solution{std::make_shared<const Layout>(std::move(layout)),
                    space,
                    Vector(2 * space.n_dofs()),
                    reference};
  }
} // namespace harmap
