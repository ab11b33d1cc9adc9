#include "pipeline/sketch.h"

#include "layout/sketch_knots.h"
#include "pipeline/barrier.h"
#include "pipeline/harmonic_map.h"
#include "pipeline/result.h"

#include <utility>

namespace harmap
{
  namespace
  {
    /** A sketch pays from so many control points on, if it has less than this
     * share of them. */
    constexpr double worth_a_sketch = 400, largest_share = 0.6;
  } // namespace

  Expected<Solution>
  reduce_to_sketch(Task &task, Solution solution)
  {
    const Space full = solution.space;
    if (full.n_dofs() < worth_a_sketch || task.parameters.solver.plain_path)
      return solution;
    const Space sketch(
      full.topology(),
      sketch_knots(
        task.outline, *solution.layout, full.topology(), full.chains()));
    if (sketch.n_dofs() < largest_share * full.n_dofs())
      {
        solution.full_space = full;
        solution.space = sketch;
        solution.x.assign(2 * sketch.n_dofs(), 0);
      }
    return solution;
  }

  Expected<Solution>
  fill_in(Task &task, Solution solution)
  {
    if (!solution.full_space)
      return solution;
    const Space full = *solution.full_space;
    solution.full_space.reset();

    std::vector<KnotVector> chains;
    for (std::size_t c = 0; c < full.chains().size(); ++c)
      chains.push_back(
        joined_knots(full.chains()[c], solution.space.chains()[c]));

    if (transfer(
          task, solution, Space(full.topology(), std::move(chains)), true))
      return solution;
    return no_certificate(task, solution);
  }

  bool
  transfer(Task &task,
           Solution &solution,
           const Space &space,
           const bool untangles)
  {
    // A displacement that is harmonic in the region itself distorts the cells
    // no more than it does the boundary.
    const SharedPatches reference = std::exchange(
      solution.reference, shared(solution.space.patches(solution.x)));
    solution.space = space;
    solution.x = space.interpolate(*solution.reference);
    extend_boundary(task, solution, Stage::full_knots);
    solution.reference = reference;
    solution.converged = false;
    return certify(task, solution) ||
           (untangles && make_valid(task, solution, false));
  }
} // namespace harmap
