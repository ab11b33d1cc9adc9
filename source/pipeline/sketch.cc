#include "pipeline/sketch.h"

#include "layout/sketch_knots.h"
#include "pipeline/harmonic_map.h"

namespace harmap
{
  Space
  sketch_space(const Task &task, const Solution &solution)
  {
    const Space &full = solution.space;
    if (full.n_dofs() < 400 || task.parameters.solver.plain_path)
      return full;
    const Space sketch(
      full.topology(),
      sketch_knots(
        task.outline, *solution.layout, full.topology(), full.chains()));
    return sketch.n_dofs() < 0.6 * full.n_dofs() ? sketch : full;
  }

  void
  fill_in(Task &task, Solution &solution, const Space &full)
  {
    std::vector<KnotVector> chains;
    for (std::size_t c = 0; c < full.chains().size(); ++c)
      chains.push_back(
        joined_knots(full.chains()[c], solution.space.chains()[c]));

    // A displacement that is harmonic in the region itself distorts the cells
    // no more than it does the boundary.
    Solution filled = solution;
    filled.reference = shared(solution.space.patches(solution.x));
    filled.space = Space(full.topology(), std::move(chains));
    filled.x = filled.space.interpolate(*filled.reference);
    extend_boundary(task, filled, "full knots");
    solution.space = filled.space;
    solution.x = std::move(filled.x);
    solution.converged = false;
  }
} // namespace harmap
