#include "pipeline/control/angles.h"

#include "base/text.h"
#include "control/sides/orthogonality.h"
#include "control/sides/side_angles.h"
#include "pipeline/barrier.h"
#include "space/vectors.h"

#include <iomanip>

namespace harmap
{
  namespace
  {
    /** The share of L_Gamma and of L_perp at which the work ends. */
    constexpr double aim = 0.13;

    /** A round must leave less than this share of the last one's measure. */
    constexpr double progress = 0.97;

    /** Maps on the way need not solve their equation: the last is settled. */
    constexpr double rough = 1e-6, least_gain = 1e-4;

    /** Near a sharp tip, the potential differs little from its end values. */
    constexpr double potential_tolerance = 1e-10;

    void
    slide_control_map(Task &task,
                      ControlledMap &controlled,
                      const std::vector<Wall> &walls)
    {
      const Space space = controlled.map.space;
      std::optional<Vector> shift;
      task.stage(Stage::wall_potentials, space, [&] {
        const Vector zero(space.n_dofs());
        const auto problem =
          task.problem(space,
                       {neumann_form(wall_sides(walls, space.n_patches())),
                        shared(space.patches(controlled.map.x))},
                       neumann_constraints(space, walls));
        problem->linearise(zero);
        shift = problem->solve(scaled(-1, problem->residual(zero)),
                               potential_tolerance);
        return Outcome{shift.has_value(), 1};
      });
      if (shift)
        controlled.reparameterise(
          [&](const double strength) {
            return sliding(space,
                           walls,
                           *shift,
                           task.parameters.control.orthogonality_variant,
                           strength);
          },
          {rough, task.stopping().max_iterations, rough});
    }

    /** What turn_knot_lines() works towards. */
    struct Turning
    {
      Stage stage;
      std::function<SideAngles(const Solution &)> angles;
      std::function<std::vector<SideTerm>(const Solution &)> measure;
      double limit;
      unsigned int most_rounds;
      /** Whether the spans across the sides may be bisected too. */
      std::function<bool(const Solution &)> has_room;
    };

    void
    turn_knot_lines(Task &task, Solution &map, const Turning &turning)
    {
      const SharedPatches start = shared(map.space.patches(map.x));
      const std::size_t most_dofs = 2 * growth_limit(map.space);
      double last = HUGE_VAL;
      for (unsigned int round = 1;; ++round)
        {
          const auto energy = [&start, angles = turning.angles(map)](
                                const double strength, const Space &space) {
            Equation equation =
              on_closed_cells(side_angle_energy(angles, strength), space);
            equation.known = {start};
            return equation;
          };
          follow(task,
                 map,
                 {turning.stage, {}, energy, true, round == 1 ? 0.5 : 1},
                 {rough, task.stopping().max_iterations, least_gain});
          const std::vector<SideTerm> terms = turning.measure(map);

          if (total(terms) <= turning.limit || total(terms) > progress * last ||
              round == turning.most_rounds)
            break;
          last = total(terms);

          NewKnots knots(map.space);
          const bool has_room = turning.has_room(map);
          for (const SideTerm &term : knots.bisect_largest(terms))
            if (has_room)
              knots.bisect(term.patch, term.side / 2, term.side % 2);
          const Space finer = knots.finer_space();
          if (finer.n_dofs() > most_dofs)
            break;
          prolong(map, finer);
        }
      if (map.stage == turning.stage)
        settle(task, map, task.stopping());
    }
  } // namespace

  void
  straighten_interfaces(Task &task, Solution &map, const double kinks_before)
  {
    const double limit = aim * kinks_before + 1e-6;
    if (total(kinks(map)) <= limit)
      return;
    turn_knot_lines(task,
                    map,
                    {Stage::smooth_interfaces,
                     [](const Solution &x) {
                       return mean_angles(x.space.patches(x.x),
                                          x.space.topology());
                     },
                     kinks,
                     limit,
                     5,
                     [](const Solution &) { return true; }});
  }

  void
  make_orthogonal(Task &task,
                  ControlledMap &controlled,
                  const std::vector<Wall> &walls,
                  const double skew_before)
  {
    Solution &map = controlled.map;
    const auto skews = [&](const Solution &x) {
      return skew_terms(wall_points(x, walls));
    };
    const std::vector<WallPoint> points = wall_points(map, walls);
    const double limit = skew_limit(points, skew_before, aim);
    ControlledMap slid = controlled;
    slide_control_map(task, slid, walls);
    // A diffusivity that reads s or the cell size may undo the composition.
    if (total(skews(slid.map)) < total(skews(map)))
      controlled = std::move(slid);
    if (!task.parameters.control.polish || total(skews(map)) <= limit)
      return;

    const double first_layer =
      task.parameters.control.first_layer_thickness / task.unit;
    turn_knot_lines(task,
                    map,
                    {Stage::right_angles,
                     [&](const Solution &x) {
                       return right_angles(walls, x.space.n_patches());
                     },
                     skews,
                     limit,
                     8,
                     [&](const Solution &x) {
                       return 2 * first_layer <
                              median_thickness(wall_points(x, walls));
                     }});
    if (const double skew = total(skews(map));
        skew > std::max(skew_limit(points, skew_before, 0.25),
                        skew_limit(points, 0, 0.5)))
      fall_short(task,
                 map,
                 concat(std::setprecision(2),
                        "orthogonality took L_perp from ",
                        skew_before,
                        " only to ",
                        skew),
                 "Sharp tips hold the skew: try a larger Space/Knot spans, a "
                 "thinner first layer, or fewer Control/Wall boundary ids.");
  }

  std::vector<SideTerm>
  kinks(const Solution &solution)
  {
    return kink_terms(solution.space.patches(solution.x),
                      *solution.reference,
                      solution.space.topology());
  }

  std::vector<WallPoint>
  wall_points(const Solution &solution, const std::vector<Wall> &walls)
  {
    return wall_points(
      solution.space.patches(solution.x), *solution.reference, walls);
  }

  double
  skew_limit(const std::vector<WallPoint> &points,
             const double before,
             const double share)
  {
    double length = 0;
    for (const WallPoint &point : points)
      length += point.reference_length;
    return share * std::max(before, 0.1 * std::sqrt(length));
  }
} // namespace harmap
