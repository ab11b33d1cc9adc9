#include "pipeline/economy/final_knots.h"

#include "base/text.h"
#include "pipeline/economy/grading.h"
#include "pipeline/economy/knot_plan.h"
#include "pipeline/first_space.h"

namespace harmap
{
  namespace
  {
    /** A size function shows its dips only to cells that are small enough. */
    constexpr unsigned int most_rounds = 16;

    /** Cuts the spans until no load is left. Errors count in the first round
     * only, if at all. */
    Expected<Solution>
    cut_spans(const Task &task,
              Solution solution,
              const Aim &aim,
              const bool heeds_errors)
    {
      for (unsigned int round = 0; round < most_rounds; ++round)
        {
          const Space &space = solution.space;
          const std::vector<Cell> cells = cells_of(solution, aim);
          if (const double n = n_square_cells(cells);
              n > most_control_points(task, space.degree()))
            return unsuitable(
              concat("Space/Cell size: cells so small take about ",
                     n,
                     " control points, and ",
                     limit_text(task, space.degree()),
                     ". Give a larger size, in the file's units; the outline's "
                     "size is ",
                     task.unit * task.outline.size(),
                     "."));
          Loads loads = loads_of(solution, cells, aim);
          for (std::vector<Load> &chain : loads)
            for (Load &load : chain)
              load.error = heeds_errors && round == 0 ? load.error : 0;
          const KnotPlan plan = plan_knots(space, loads, space.chains());
          if (auto setback = check_size(
                task, space.topology(), plan.chains, solution.n_bisections))
            return *setback;
          const Space finer(space.topology(), plan.chains);
          if (finer.n_dofs() == space.n_dofs())
            return solution;
          prolong(solution, finer);
        }
      return unsuitable("Space/Cell size function: the cells do not reach it, "
                        "as it falls to zero somewhere. Give a length that is "
                        "positive all over the region and on its boundary.");
    }
  } // namespace

  Expected<Solution>
  refine_to_size(Task &task, Solution solution)
  {
    Aim aim = aim_of(task);
    aim.least_spans = 0;
    return aim.is_given ? cut_spans(task, std::move(solution), aim, true) :
                          solution;
  }

  Expected<Solution>
  add_final_knots(Task &task, Solution solution)
  {
    const Aim aim = aim_of(task);
    Expected<Solution> finer = solution;
    if (aim.is_given || solution.lacks_knots)
      finer =
        cut_spans(task, solution, aim, aim.is_given && solution.lacks_knots);
    if (!finer)
      return finer;
    Expected<std::vector<KnotVector>> graded =
      graded_knots(task, finer.value());
    if (!graded)
      return graded.setback();
    if (auto setback = check_size(task,
                                  solution.space.topology(),
                                  graded.value(),
                                  solution.n_bisections))
      return *setback;
    if (Space space(solution.space.topology(), std::move(graded.value()));
        space.n_dofs() > solution.space.n_dofs())
      solution.finer_space = std::move(space);
    return solution;
  }
} // namespace harmap
