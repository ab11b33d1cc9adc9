#include "pipeline/economy/economise.h"

#include "layout/chain_knots.h"
#include "layout/sketch_knots.h"
#include "pipeline/economy/boundary_knots.h"
#include "pipeline/economy/points.h"
#include "pipeline/first_space.h"
#include "pipeline/layout_grade.h"
#include "pipeline/result.h"
#include "pipeline/sketch.h"
#include "pipeline/weights.h"

#include <algorithm>
#include <utility>

namespace harmap
{
  namespace
  {
    /** Rounds of moving the points and planning the knots anew: on the sketch,
     * and on the knots themselves. */
    constexpr unsigned int rough_rounds = 3, fine_rounds = 6;

    /** The knots change after each round, so it need not converge. */
    constexpr Stopping in_a_rough_round{1e-6, 14, 0.02},
      in_a_round{1e-6, 60, 0.007}, after_tightening{1e-6, 3, 0.01};

    /** A large map owes its size to the outline, and gains little from the
     * place of its points. So a sketch gets so many control points times Newton
     * steps, and the map so many. These count operations, so that every machine
     * finds the same map. */
    constexpr double work_on_a_sketch = 7e4, work_on_a_map = 1e5;

    /** Fewer steps would leave poor angles in a sketch, or a sliding boundary
     * off the outline. */
    constexpr unsigned int fewest_rough_steps = 12, fewest_sliding_steps = 3;

    /** The rounds end once one gains less than these shares of the cost. */
    constexpr double least_rough_gain = 0.03, least_gain = 0.015;

    /** At best, the rounds to come gain this share of what the last one has, or
     * of the cost before the first. */
    constexpr double hope = 0.5;

    /** A refitted boundary has to save this share of the cost; on a large map,
     * which it slows down, far more. */
    constexpr double least_saving = 0.03, least_large_saving = 0.55;

    /** It is given up if its knots cost so many times what was expected. */
    constexpr double disappointing = 1.6;

    /** No plan is followed that costs so many times the first. */
    constexpr double runaway = 2;

    /** The map on the planned knots has to keep this share of the sketch's
     * quality. A later round is undone unless it keeps the second share. */
    constexpr double kept_quality = 0.5, kept_in_a_round = 0.8;

    /** Knots are added for poor angles while a round raises them by this share.
     */
    constexpr double least_mending = 0.03;

    /** The factors on its spring after the first round, and once knots are only
     * added. */
    constexpr double firm = 3, firmest = 30;

    /** Edges are planned for this share of the longest. */
    constexpr double edge_margin = 0.92;

    /** The points are moved on up to so many square cells; finer maps only get
     * more knots. */
    constexpr double most_square_cells = 1300;

    /** A layout is priced on at least so many, as a coarse map is refined
     * later. */
    constexpr double fewest_square_cells = 150;

    /** Further Space/Knot spans are added afterwards. */
    constexpr unsigned int most_working_spans = 16;

    /** Without a size, the cells are from 4 to 1.3 times as long as the typical
     * ones: as coarse as they can be if bisecting them is to cost at most a
     * share more than it does the finest. */
    constexpr double coarsest = 4;
    constexpr double finest = 1.3, allowed_waste = 0.1;

    /** The points have room to move only if the outline forces no more than
     * this share of them. */
    constexpr double forced_share = 0.6;

    /** Knots are planned for this share of the tolerance, and so seldom have to
     * be added. */
    constexpr double planned_misfit = 0.7;

    /** A spring that holds the boundary more tightly drowns the estimate in
     * round-off. */
    constexpr double finest_tolerance = 0.99e-7;

    /** Leaves room for what lies between the measured points. */
    constexpr double largest_misfit = 0.97;

    /** Each halves the spans that miss the tolerance. */
    constexpr unsigned int most_tightenings = 6;

    /** The points move after the knots are placed, and may lengthen the edges.
     */
    std::vector<Cell>
    with_margin(std::vector<Cell> cells)
    {
      for (Cell &cell : cells)
        for (double &edge : cell.aim.longest_edges)
          edge *= edge_margin;
      return cells;
    }

    struct Planned
    {
      KnotPlan knots;
      std::vector<Rail> rails;
      bool mends_angles;
    };

    /** @p is_fitted tells whether the map has been moved on planned knots, so
     * that it shows what the boundary and the angles still need. */
    Planned
    plan(const Task &task,
         const Solution &solution,
         const std::vector<Cell> &cells,
         const Aim &aim,
         const bool is_fitted)
    {
      const Space &space = solution.space;
      Loads loads = loads_of(solution, with_margin(cells), aim);
      const bool mends = add_angle_loads(solution, cells, is_fitted, loads);
      if (solution.rails.empty())
        return {plan_knots(space, loads, solution.outline_knots), {}, mends};
      if (is_fitted)
        add_measured_fit(
          solution, misfits(task, solution), planned_misfit, loads);
      else
        add_expected_fit(task, solution, loads);
      const std::vector<KnotVector> none(space.chains().size(),
                                         uniform_knots(space.degree(), 1));
      BreakKnots kept =
        break_knots(solution, plan_knots(space, loads, none).chains);
      return {
        plan_knots(space, loads, kept.chains), std::move(kept.rails), mends};
    }

    Stopping
    to_the_minimum(const Task &task)
    {
      // A map that has not converged by then has a derivative all the same.
      constexpr unsigned int most_steps = 40;
      return {task.stopping().tolerance,
              std::min(task.stopping().max_iterations, most_steps)};
    }

    /** The Newton steps that are left of some work. */
    class Budget
    {
    public:
      explicit Budget(const double work)
        : work(work)
      {}

      /** Of at least so many in all. */
      unsigned int
      steps(const Space &space, const unsigned int fewest) const
      {
        return std::max({0., work / space.n_dofs(), fewest - spent});
      }

      Stopping
      limited(Stopping stopping,
              const Space &space,
              const unsigned int fewest) const
      {
        stopping.max_iterations =
          std::min(stopping.max_iterations, steps(space, fewest));
        return stopping;
      }

      /** For the last stage. */
      void
      pay(const Task &task)
      {
        const Report::Stage &stage = task.report.stages.back();
        work -= 1. * stage.iterations * stage.control_points;
        spent += stage.iterations;
      }

    private:
      double work, spent = 0;
    };

    /** Whether the budget cuts its first round short. */
    bool
    is_large(const Solution &sketch)
    {
      return in_a_rough_round.max_iterations * sketch.space.n_dofs() >
             work_on_a_sketch;
    }

    /** The aim that the points are moved for. */
    Aim
    working_aim(const Task &task, const Solution &solution)
    {
      Aim aim = aim_of(task);
      aim.least_spans = std::min(aim.least_spans, most_working_spans);
      if (aim.is_given)
        {
          aim.coarseness = std::ceil(std::sqrt(
            n_square_cells(cells_of(solution, aim)) / most_square_cells));
          return aim;
        }
      const double p = solution.space.degree();
      const auto knots_at = [&](const double coarseness) {
        aim.coarseness = coarseness;
        return plan(task, solution, cells_of(solution, aim), aim, false).knots;
      };
      const auto n_points = [&](const KnotPlan &knots) {
        return knots.cost - knots.error / (2 * p);
      };
      // In proportion to the cells that it takes to reach an error by
      // bisection.
      const auto cost_of = [&](const KnotPlan &knots) {
        return knots.n_cells * std::pow(knots.error, 1 / p) *
               std::pow(aim.coarseness, 2 + 2 / p);
      };
      const double forced = n_points(knots_at(coarsest * coarsest)),
                   limit = (1 + allowed_waste) * cost_of(knots_at(finest));
      for (double coarseness = coarsest; coarseness > finest;
           coarseness /= std::cbrt(2))
        if (const KnotPlan knots = knots_at(coarseness);
            cost_of(knots) <= limit && forced <= forced_share * n_points(knots))
          return aim;
      aim.coarseness = finest;
      return aim;
    }

    bool
    fits(const Misfits &misfits)
    {
      return std::all_of(
        misfits.begin(), misfits.end(), [](const std::vector<double> &rail) {
          return std::all_of(rail.begin(), rail.end(), [](const double misfit) {
            return misfit <= largest_misfit;
          });
        });
    }

    /** Bisects the spans of a sliding boundary that miss the tolerance; false
     * if there are none. */
    bool
    tighten(const Task &task, Solution &solution)
    {
      const Misfits excess = misfits(task, solution);
      if (fits(excess))
        return false;
      const Space &space = solution.space;
      Loads loads;
      for (const KnotVector &chain : space.chains())
        loads.emplace_back(spans(chain).size());
      for (std::size_t r = 0; r < excess.size(); ++r)
        for (std::size_t k = 0; k < excess[r].size(); ++k)
          raise_load(space,
                     solution.rails[r],
                     k,
                     excess[r][k] <= largest_misfit ? 1 : 2,
                     loads);
      prolong(solution,
              Space(space.topology(),
                    plan_knots(space, loads, space.chains()).chains));
      return true;
    }
  } // namespace

  namespace
  {
    /** Moves a sketch's points while its cost falls briskly, and may yet fall
     * under a limit. */
    void
    lower_cost(Task &task,
               Solution &solution,
               const double limit,
               const unsigned int fewest_steps)
    {
      Budget budget(work_on_a_sketch);
      const unsigned int p = solution.space.degree();
      Aim aim = aim_of(task);
      aim.least_spans = std::min(aim.least_spans, most_working_spans);
      const double n_cells = n_square_cells(cells_of(solution, aim));
      aim.coarseness = std::sqrt(
        n_cells / std::clamp(n_cells, fewest_square_cells, most_square_cells));
      for (unsigned int round = 0;; ++round)
        {
          const std::vector<Cell> cells = cells_of(solution, aim);
          const KnotPlan knots = plan(task, solution, cells, aim, false).knots;
          const double before = std::exchange(
                         solution.cost,
                         knots.cost / n_square_cells(cells) * p / (p + 1)),
                       gain = before - solution.cost;

          const double at_best =
            solution.cost - hope * (round > 0 ? gain : solution.cost);
          if (round == rough_rounds ||
              budget.steps(solution.space, fewest_steps) == 0 ||
              (round > 0 && gain < least_rough_gain * before) ||
              at_best > limit)
            return;
          move_points(
            task,
            solution,
            cells,
            budget.limited(in_a_rough_round, solution.space, fewest_steps),
            &knots);
          budget.pay(task);
        }
    }
  } // namespace

  Expected<Solution>
  rough_in(Task &task, Solution solution)
  {
    const Space &space = solution.space;
    solution.outline_knots = chain_knots(
      task.outline, *solution.layout, space.topology(), space.degree(), 1);
    lower_cost(task, solution, task.price_to_beat, fewest_rough_steps);
    return solution;
  }

  Expected<Solution>
  slide_boundary(Task &task, Solution solution)
  {
    if (task.parameters.space.curves != SpaceParameters::Curves::refit ||
        !solution.layout->seams.empty() ||
        task.outline.tolerance() < finest_tolerance ||
        arcs_of(task) != Arcs::fitted)
      return solution;
    Solution sliding = solution;
    sliding.rails = rails_of(task.outline,
                             *solution.layout,
                             solution.space.topology(),
                             solution.space.chains());
    const double limit =
      (1 - (is_large(solution) ? least_large_saving : least_saving)) *
      solution.cost;
    lower_cost(task, sliding, std::min(limit, task.price_to_beat), 0);
    return sliding.cost < limit ? sliding : solution;
  }

  namespace
  {
    Setback
    misfit()
    {
      return {Setback::Kind::no_certificate,
              "The refitted boundary misses Geometry/Tolerance. Set "
              "Space/Curves = exact."};
    }

    /** Plans the knots and moves the points in turns. It fails if the first
     * plan does not keep a share of the sketch's quality. */
    Expected<Solution>
    alternate(Task &task, Solution solution, const double kept_of_sketch)
    {
      const Aim aim = working_aim(task, solution);
      solution.lacks_knots = (aim.is_given && aim.coarseness > 1) ||
                             aim.least_spans < task.parameters.space.knot_spans;

      double cost = HUGE_VAL, expected = HUGE_VAL,
             quality = grade(solution).quality;
      bool angles_mend = true;
      Budget budget(work_on_a_map);
      const unsigned int fewest_steps =
        solution.rails.empty() ? 0 : fewest_sliding_steps;
      for (unsigned int round = 0;
           round == 0 ||
           (round < fine_rounds && budget.steps(solution.space, 0) > 1);
           ++round)
        {
          Planned next =
            plan(task, solution, cells_of(solution, aim), aim, round > 0);
          if (next.knots.cost > (1 - least_gain) * cost &&
              !(next.mends_angles && angles_mend) &&
              fits(misfits(task, solution)))
            break;
          if (!solution.rails.empty() &&
              next.knots.cost > disappointing * expected)
            return misfit();
          // A map that is far from its minimum asks for knots without end.
          if (next.knots.cost > runaway * expected)
            {
              if (solution.converged)
                break;
              move_points(
                task, solution, cells_of(solution, aim), to_the_minimum(task));
              continue;
            }
          expected = round == 0 ? next.knots.cost : expected;
          cost =
            round > 0 || solution.rails.empty() ? next.knots.cost : HUGE_VAL;

          Solution moved = solution;
          moved.rails = std::move(next.rails);
          const Space space(solution.space.topology(),
                            std::move(next.knots.chains));
          const bool can_move = budget.steps(space, fewest_steps) > 1,
                     is_last_resort = round == 0 && kept_of_sketch == 0,
                     is_valid =
                       transfer(task, moved, space, can_move || is_last_resort);
          if (is_valid && can_move)
            {
              move_points(task,
                          moved,
                          cells_of(moved, aim),
                          budget.limited(in_a_round, moved.space, fewest_steps),
                          nullptr,
                          round > 0 ? firm : 1);
              budget.pay(task);
            }
          const double reached = is_valid ? grade(moved).quality : 0;
          if (reached <
                (round > 0 ? kept_in_a_round : kept_of_sketch) * quality ||
              !is_valid)
            {
              if (round > 0)
                break;
              return no_certificate(task, moved);
            }
          angles_mend = round == 0 || reached > (1 + least_mending) * quality;
          quality = reached;
          solution = std::move(moved);
        }
      for (unsigned int round = 0; tighten(task, solution); ++round)
        {
          if (round == most_tightenings)
            return misfit();
          move_points(task,
                      solution,
                      cells_of(solution, aim),
                      after_tightening,
                      nullptr,
                      firmest);
        }
      if (solution.rails.empty())
        return solution;
      solution.layout =
        std::make_shared<const Layout>(on_rails(task.outline,
                                                *solution.layout,
                                                solution.space.topology(),
                                                solution.rails));
      // Within the tolerance, the fits of near curves may cross.
      if (certify(map_of(task, solution)).verdict !=
          Certificate::Verdict::valid)
        return no_certificate(task, solution);
      return solution;
    }

  } // namespace

  Expected<Solution>
  place_knots(Task &task, Solution solution)
  {
    // The search spends little on a sketch, and knots planned on a poor one are
    // poor.
    for (unsigned int round = 0;
         round < rough_rounds && !solution.converged && !is_large(solution);
         ++round)
      lower_cost(task, solution, HUGE_VAL, 0);
    Expected<Solution> map = alternate(task, solution, kept_quality);
    if (map || !solution.rails.empty())
      return map;

    // The planned knots could not hold the sketch's shape, and its own can.
    for (std::size_t c = 0; c < solution.outline_knots.size(); ++c)
      solution.outline_knots[c] =
        joined_knots(solution.outline_knots[c], solution.space.chains()[c]);
    return alternate(task, std::move(solution), 0);
  }

  Expected<Solution>
  settle_points(Task &task, Solution solution)
  {
    if (task.parameters.space.curves != SpaceParameters::Curves::refit)
      move_points(task,
                  solution,
                  cells_of(solution, working_aim(task, solution)),
                  to_the_minimum(task));
    solution.n_bisections = task.parameters.space.refinements;
    return solution;
  }

  Expected<Solution>
  settle_sketch(Task &task, Solution solution)
  {
    const Aim aim = aim_of(task);
    const std::vector<Cell> cells = cells_of(solution, aim);
    const KnotPlan knots = plan_knots(
      solution.space, loads_of(solution, cells, aim), solution.space.chains());
    move_points(task, solution, cells, to_the_minimum(task), &knots);
    solution.n_bisections = task.nested_levels();
    return solution;
  }

  std::vector<Cell>
  working_cells(const Task &task, const Solution &solution)
  {
    return cells_of(solution, working_aim(task, solution));
  }
} // namespace harmap
