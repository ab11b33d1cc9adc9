#include "pipeline/solution.h"

#include "pipeline/schemes/non_divergence.h"
#include "solver/tuned_problem.h"
#include "space/boundary.h"
#include "space/prolongation.h"
#include "space/sliding_boundary.h"
#include "spline/patch.h"

#include <set>
#include <utility>

namespace harmap
{
  namespace
  {
    /** On more cells, a cheaper first Jacobian pays for a map that has
     * converged on the level below. */
    constexpr unsigned int cells_for_polishing = 1000;

    /** Near a minimum, so little of the negative curvature is dropped. */
    constexpr double warm_convexity = 0.1;

    /** In a patch's parameter: a fault this near a knot lies on it, and a span
     * this short is lost in round-off if it is cut. */
    constexpr double on_knot = 1e-9, shortest_span = 1e-6;
  } // namespace

  Constraints
  boundary_of(const Task &task, const Solution &solution)
  {
    if (!solution.rails.empty())
      return boundary_constraints(solution.rails, solution.space);
    return boundary_constraints(task.outline, *solution.layout, solution.space);
  }

  bool
  solve(Task &task,
        Solution &solution,
        const Stopping &stopping,
        std::unique_ptr<Multigrid> *nested)
  {
    solution.converged = task.stage(solution.stage, solution.space, [&] {
      const Constraints boundary = boundary_of(task, solution);
      if (solution.non_divergence)
        return solve_non_divergence(*solution.non_divergence,
                                    task.parameters.solver,
                                    solution.space,
                                    solution.equation.reference,
                                    boundary,
                                    task.ranks,
                                    stopping,
                                    solution.x);
      const bool is_polish = solution.converged &&
                             solution.space.n_cells() > cells_for_polishing &&
                             !task.parameters.solver.plain_path;
      const auto problem =
        is_polish ?
          make_polishing_problem(
            solution.space, solution.equation, boundary, task.ranks, nested) :
          task.problem(solution.space, solution.equation, boundary);
      if (!solution.equation.has_energy())
        return newton(*problem, solution.x, stopping);
      impose(boundary, solution.x);
      return minimise(*problem,
                      solution.x,
                      stopping,
                      solution.converged ? warm_convexity : 1);
    });
    return solution.converged;
  }

  bool
  solve(Task &task,
        Solution &solution,
        const Stage stage,
        Equation equation,
        const Stopping &stopping)
  {
    solution.stage = stage;
    solution.equation = std::move(equation);
    solution.non_divergence.reset();
    return solve(task, solution, stopping);
  }

  bool
  certify(Task &task, Solution &solution)
  {
    return task.stage(Stage::certificate, solution.space, [&] {
      solution.certificate =
        certify(solution.space.patches(solution.x), task.ranks);
      return Outcome{solution.is_valid(), 0};
    });
  }

  void
  prolong(Solution &solution, const Space &finer)
  {
    solution.x = Prolongation(solution.space, finer).apply(solution.x);
    solution.space = finer;
  }

  Solution
  finest_of(Solution solution)
  {
    if (const std::optional<Space> finer =
          std::exchange(solution.finer_space, {}))
      prolong(solution, *finer);
    for (; solution.n_bisections > 0; --solution.n_bisections)
      prolong(solution, solution.space.refined());
    return solution;
  }

  bool
  insert_knots_at_faults(Solution &solution, const std::size_t most_dofs)
  {
    const Space &space = solution.space;
    std::vector<std::set<double>> middles(space.chains().size());
    for (const Certificate::Fault &fault : solution.certificate.faults)
      for (unsigned int d = 0; d < 2; ++d)
        {
          const Topology::Strand strand =
            space.topology().strand(fault.patch, d);
          const KnotVector &chain = space.chains()[strand.chain];
          // A fault on a knot line concerns the spans on both sides.
          for (const double shift : {-on_knot, on_knot})
            {
              const unsigned int k = find_span(
                chain,
                (strand.reversed ? 1 - fault.at[d] : fault.at[d]) + shift);
              if (chain.knots[k + 1] - chain.knots[k] > shortest_span)
                middles[strand.chain].insert(
                  (chain.knots[k] + chain.knots[k + 1]) / 2);
            }
        }
    std::vector<KnotVector> chains;
    for (std::size_t c = 0; c < middles.size(); ++c)
      chains.push_back(
        with_knots(space.chains()[c], {middles[c].begin(), middles[c].end()}));
    const Space finer(space.topology(), std::move(chains));
    if (finer.n_dofs() == space.n_dofs() || finer.n_dofs() > most_dofs)
      return false;
    prolong(solution, finer);
    return true;
  }

  std::vector<Point>
  fault_positions(const Solution &solution)
  {
    const std::vector<Patch> patches = solution.space.patches(solution.x);
    std::vector<Point> positions;
    for (const Certificate::Fault &fault : solution.certificate.faults)
      positions.push_back(evaluate(patches[fault.patch], fault.at, 0).value);
    return positions;
  }
} // namespace harmap
