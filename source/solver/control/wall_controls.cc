#include "solver/control/wall_controls.h"

#include "base/text.h"
#include "control/energies.h"
#include "control/layers.h"
#include "control/measures.h"
#include "control/orthogonality.h"
#include "solver/barrier.h"
#include "space/vectors.h"

#include <iomanip>

namespace harmap
{
  namespace
  {
    constexpr unsigned int most_rounds = 8;

    std::vector<WallPoint>
    wall_points(const Solution &solution, const std::vector<Wall> &walls)
    {
      return wall_points(
        solution.space.patches(solution.x), *solution.reference, walls);
    }

    double
    first_layer(const Task &task)
    {
      return task.parameters.control.first_layer_thickness / task.unit;
    }

    /** A share of the earlier L_perp, or else the L_perp of that share of a
     * quarter radian everywhere. */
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

    void
    slide_control_map(Task &task,
                      ControlledMap &controlled,
                      const std::vector<Wall> &walls)
    {
      const Space space = controlled.map.space;
      std::optional<Vector> shift;
      task.stage("wall potentials", space, [&] {
        const Vector zero(space.n_dofs());
        const auto problem =
          task.problem(space,
                       {neumann_form(wall_sides(walls, space.n_patches())),
                        shared(space.patches(controlled.map.x))},
                       neumann_constraints(space, walls));
        problem->linearise(zero);
        shift = problem->solve(scaled(-1, problem->residual(zero)), 1e-8);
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
          {1e-6, task.stopping().max_iterations, 1e-6});
    }

    void
    leave_equation(Solution &map)
    {
      map.equation = {};
      map.converged = false;
    }
  } // namespace

  void
  make_orthogonal(Task &task,
                  ControlledMap &controlled,
                  const std::vector<Wall> &walls,
                  const double skew_before)
  {
    Solution &map = controlled.map;
    ControlledMap slid = controlled;

    slide_control_map(task, slid, walls);
    // The construction takes x to be harmonic, and may do harm under a strong
    // diffusivity.
    if (wall_skew(wall_points(slid.map, walls)) <
        wall_skew(wall_points(map, walls)))
      controlled = std::move(slid);

    const auto energy = [sides = wall_sides(walls, map.space.n_patches()),
                         start = shared(map.space.patches(map.x))](
                          const double strength, const Space &space) {
      Equation equation =
        on_closed_cells(right_angle_energy(sides, strength), space);
      equation.known = {start};
      return equation;
    };
    const std::size_t most_dofs = 2 * growth_limit(map.space);
    std::vector<WallPoint> points;
    for (unsigned int round = 0; round < most_rounds; ++round)
      {
        follow(task,
               map,
               {"right angles", {}, energy, true, round == 0 ? 0.5 : 1},
               {1e-6, task.stopping().max_iterations, 1e-5});
        points = wall_points(map, walls);
        if (wall_skew(points) <= skew_limit(points, skew_before, 0.14))
          break;
        NewKnots knots(map.space);
        const bool has_room = 2 * first_layer(task) < median_thickness(points);
        for (const SideTerm &term : knots.bisect_largest(skew_terms(points)))
          if (has_room)
            knots.bisect(term.patch, term.side / 2, term.side % 2);
        const Space finer = knots.finer_space();
        if (finer.n_dofs() > most_dofs || round + 1 == most_rounds)
          break;
        prolong(map, finer);
      }
    leave_equation(map);
    if (wall_skew(points) > skew_limit(points, skew_before, 0.25))
      fall_short(task,
                 map,
                 concat(std::setprecision(2),
                        "orthogonality took L_perp from ",
                        skew_before,
                        " only to ",
                        wall_skew(points)),
                 "Try Layout/Type = fitted, a larger Space/Knot spans, or "
                 "fewer Control/Wall boundary ids.");
  }

  void
  add_layers(Task &task,
             ControlledMap &controlled,
             const std::vector<Wall> &walls)
  {
    const double thickness = first_layer(task),
                 growth = task.parameters.control.layer_growth;
    const std::vector<Patch> source =
      controlled.map.space.patches(controlled.map.x);
    const double skew = wall_skew(wall_points(controlled.map, walls));
    Solution trial = controlled.map;
    leave_equation(trial);
    trial.stage = "layers";
    trial.space =
      with_layer_knots(trial.space, source, walls, thickness, growth);
    const std::size_t most_dofs = 2 * growth_limit(trial.space);

    // The composition is valid and has the thickness, so its interpolant does
    // on enough knots.
    std::optional<Reparameterisation> best;
    double best_share = 0;
    for (unsigned int round = 0;
         round < most_rounds && trial.space.n_dofs() <= most_dofs;
         ++round)
      {
        const Reparameterisation stretching = fitted_stretching(
          trial.space, *trial.layout, source, walls, thickness, growth);
        task.stage(trial.stage, trial.space, [&] {
          trial.x = composed(trial.space, source, stretching);
          trial.certificate = certify(trial.space.patches(trial.x), task.ranks);
          return Outcome{trial.is_valid(), 0};
        });
        const std::vector<WallPoint> points = wall_points(trial, walls);
        const double share = share_with_thickness(points, thickness);
        if (trial.is_valid() && share >= best_share - 0.005)
          {
            controlled.map = trial;
            best = stretching;
            best_share = share;
          }
        const bool is_skewed =
          task.parameters.control.orthogonal_boundary &&
          wall_skew(points) > 1.3 * std::max(skew, skew_limit(points, 0, 0.14));
        if (trial.is_valid() && share >= 0.98 && !is_skewed)
          break;

        NewKnots knots(trial.space);
        for (const Certificate::Fault &fault : trial.certificate.faults)
          for (unsigned int d = 0; d < 2; ++d)
            knots.bisect(fault.patch, d, fault.at[d]);
        for (const WallPoint &point : points)
          if (share < 0.98 && std::abs(point.thickness / thickness - 1) > 0.12)
            knots.bisect(point.wall.patch, point.wall.along(), point.t);
        if (is_skewed)
          knots.bisect_largest(skew_terms(points));
        trial.space = knots.finer_space();
      }

    if (best_share < 0.9)
      fall_short(task,
                 controlled.map,
                 best ?
                   concat(std::setprecision(3),
                          "the first layer has its thickness along ",
                          std::floor(100 * best_share),
                          "% of the walls, and its median is ",
                          task.unit * median_thickness(
                                        wall_points(controlled.map, walls))) :
                   std::string(
                     "the layers fold at every number of knots that was tried"),
                 "Try another Control/First layer thickness, which is in the "
                 "file's units, or Control/Orthogonal boundary = true.");
    controlled.control_map = shared(controlled.map.space.patches(
      composed(controlled.map.space, *controlled.control_map, *best)));
  }
} // namespace harmap
