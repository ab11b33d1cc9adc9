#include "pipeline/derivatives/slid_boundary.h"

#include "pipeline/economy/economise.h"
#include "pipeline/economy/points.h"
#include "pipeline/result.h"

#include <harmap/exceptions.h>

namespace harmap
{
  namespace
  {
    /** Of the springs that hold the boundary to the outline, one after the
     * other. A firmer one also slides less. */
    constexpr double firmnesses[] = {1, 30, 1000};

    /** A step goes a part of a span, and each round starts anew from there. */
    constexpr unsigned int n_rounds = 6;
    constexpr Stopping in_a_round{1e-4, 15};

    double
    largest_misfit(const Task &task, const Solution &solution)
    {
      double largest = 0;
      for (const std::vector<double> &rail : misfits(task, solution))
        for (const double misfit : rail)
          largest = std::max(largest, misfit);
      return largest;
    }
  } // namespace

  void
  require_slidable(const Solution &solution)
  {
    const auto refuse = [](const std::string &cause) {
      throw InputError("The boundary cannot slide " + cause +
                       ". Let it follow the curves' own parameters.");
    };
    if (!solution.weights.empty())
      refuse("under Space/Rational, where it would leave the exact arcs");
    if (!solution.layout->seams.empty())
      refuse("in a map with materials, periodic sides or slits");
    if (solution.stage != Stage::estimate)
      refuse("in a map that Solver/Schemes or a control has shaped");
  }

  Solution
  with_slid_boundary(Task &task, Solution solution)
  {
    const Topology &topology = solution.space.topology();
    Solution reached = solution;
    reached.rails = rails_of(
      task.outline, *solution.layout, topology, solution.space.chains());
    const double allowed = std::max(1., largest_misfit(task, reached));
    std::optional<Solution> best;
    const double *firmness = std::begin(firmnesses);
    for (unsigned int round = 0;
         round < n_rounds && firmness != std::end(firmnesses);
         ++round)
      {
        Solution trial = reached;
        move_points(task,
                    trial,
                    working_cells(task, trial),
                    in_a_round,
                    nullptr,
                    *firmness);
        trial.layout = std::make_shared<const Layout>(
          on_rails(task.outline, *solution.layout, topology, trial.rails));
        if (largest_misfit(task, trial) <= allowed &&
            certify(map_of(task, trial), task.ranks).verdict ==
              Certificate::Verdict::valid)
          best = reached = std::move(trial);
        else
          ++firmness;
      }
    if (best)
      return std::move(*best);
    solution.notes.emplace_back(
      "The boundary has not slid: its knots do not hold the outline within "
      "Geometry/Tolerance then. Raise that, or Space/Knot spans.");
    return solution;
  }
} // namespace harmap
