#include "pipeline/control/controls.h"

#include "base/text.h"
#include "control/sides/side_angles.h"
#include "map/quality.h"
#include "pipeline/barrier.h"
#include "pipeline/control/angles.h"
#include "pipeline/control/effects.h"
#include "pipeline/control/layers.h"
#include "pipeline/economy/economise.h"
#include "pipeline/harmonic_map.h"
#include "pipeline/layout_search.h"
#include "space/boundary.h"

#include <harmap/exceptions.h>

namespace harmap
{
  namespace
  {
    /** Layout/Type = auto does not start from a harmonic map with a scaled
     * Jacobian under this. */
    constexpr double poorest_harmonic_map = 0.15;

    /** Nor does it stay with its first layout if the controls at the walls
     * leave one under this. */
    constexpr double poorest_wall_map = 0.1;

    /** The tolerance on a level that only starts the next. */
    constexpr double rough = 1e-5;

    /** Replaces a map by the harmonic one, if that is valid and, on
     * a layout of our choice, good. */
    bool
    make_harmonic(Task &plain, Solution &solution)
    {
      if (solution.layout->domain == Layout::Domain::region)
        return false;
      Solution harmonic = solution;
      const bool is_valid =
        run_schemes(
          plain, harmonic, plain.parameters.solver.schemes, plain.stopping()) &&
        certify(plain, harmonic);
      if (plain.parameters.layout.type == LayoutParameters::Type::automatic &&
          (!is_valid ||
           measure_quality(harmonic.space.patches(harmonic.x), plain.ranks)
               .min_scaled_jacobian < poorest_harmonic_map))
        return false;
      if (!is_valid)
        {
          // The rescue has nothing to untangle in the map that we have.
          harmonic = solution;
          harmonic.converged = false;
          if (!secure(plain, harmonic, Scheme::weak, plain.stopping()))
            return false;
        }
      solution = std::move(harmonic);
      return true;
    }

    /** The map without controls. */
    struct Baseline
    {
      Solution coarse, refined;
      /** Whether it is not a solution of the weak form on a convex domain. */
      bool needs_barrier;
    };

    /** The harmonic map; failing that, the default map as its own
     * reference, of which it is the harmonic map. */
    Baseline
    baseline(Task &task, Solution solution, const unsigned int n_levels)
    {
      Task plain = task;
      plain.parameters.control = {};
      const bool is_automatic = task.parameters.solver.schemes.empty();
      // Layers are laid into any map, so alone they get the best one.
      const bool needs_harmonic_map =
        is_automatic &&
        (task.parameters.control.orthogonal_boundary ||
         acts_on_interior(task.parameters.control, *solution.layout));
      if (needs_harmonic_map)
        plain.parameters.solver.schemes = {Scheme::dg, Scheme::weak};
      std::optional<Solution> refined;
      bool needs_barrier = true;
      if (!needs_harmonic_map || make_harmonic(plain, solution))
        {
          needs_barrier = solution.equation.has_energy();
          if (Expected<Solution> completed =
                run(plain,
                    solution,
                    {needs_harmonic_map || !is_automatic ? refine_harmonic_map :
                                                           settle_sketch}))
            refined = std::move(completed.value());
        }
      else
        {
          solution = settle_sketch(plain, std::move(solution)).value();
          solution.n_bisections = 0;
          solution.reference = shared(solution.space.patches(solution.x));
        }
      if (!refined)
        refined.emplace(solution).n_bisections = n_levels;
      // The user has not asked for the schemes that they speak of.
      if (needs_harmonic_map)
        refined->notes.clear();
      task.report = std::move(plain.report);
      return {std::move(solution), std::move(*refined), needs_barrier};
    }

    /** Continuation on the base level, and nested iteration above it. */
    void
    control_interior(Task &task,
                     ControlledMap &controlled,
                     const unsigned int n_levels)
    {
      const auto stopping = [&](const unsigned int level) {
        return level < n_levels ?
                 Stopping{rough, task.stopping().max_iterations, rough / 10} :
                 task.stopping();
      };

      controlled.switch_on(stopping(0));
      for (unsigned int level = 1; level <= n_levels; ++level)
        if (!controlled.refine(controlled.map.space.refined(), stopping(level)))
          {
            controlled.map.notes.push_back(concat(
              "The controls gave no valid map on refinement ",
              level,
              ", so the finer knots carry the map of the level before."));
            controlled.map.n_bisections = n_levels + 1 - level;
            return;
          }
    }

    void
    check_thickness(const Task &task)
    {
      const double thickness = task.parameters.control.first_layer_thickness,
                   size = task.unit * task.outline.size();
      if (thickness > 0 && (thickness < 1e-11 * size || thickness > size / 2))
        throw InputError(concat("Control/First layer thickness: ",
                                thickness,
                                " does not fit an outline of size ",
                                size,
                                ". Give a length in the file's units, between "
                                "1e-11 and half of that size."));
    }

    /** Gives a map that no single equation determines the one by which it
     * follows the boundary, with its layers and the angles that were asked for.
     */
    void
    hold(const ControlParameters &parameters,
         const std::vector<Wall> &walls,
         Solution &map)
    {
      const SharedPatches patches = shared(map.space.patches(map.x));
      SideAngles held = parameters.remove_interfaces ?
                          mean_angles(*patches, map.space.topology()) :
                          SideAngles(patches->size());
      for (const Wall wall : walls)
        if (wants_walls(parameters))
          held[wall.patch][wall.side].emplace();
      map.equation =
        on_closed_cells(holding_energy(std::move(held)), map.space);
      map.equation.known = {patches};
      map.non_divergence.reset();
      map.converged = true;
    }

    Solution
    controlled_solution(Task &task, Solution solution)
    {
      const ControlParameters &parameters = task.parameters.control;
      const unsigned int n_levels = task.nested_levels();
      const Layout &layout = *solution.layout;
      const Topology topology = solution.space.topology();
      const std::vector<Wall> walls =
        find_walls(task.outline, layout, topology, wall_ids(task));

      const Baseline start = baseline(task, std::move(solution), n_levels);
      task.report.before_control =
        control_measures(task, finest_of(start.refined), walls);
      ControlledMap controlled(task, start.coarse, start.needs_barrier);
      if (acts_on_interior(parameters, layout))
        control_interior(task, controlled, n_levels);
      else
        controlled.map = start.refined;

      const bool straightens = removes_interfaces(parameters, layout) &&
                               parameters.polish &&
                               parameters.vertex_stabilisation == 0;
      if (straightens || wants_walls(parameters))
        controlled.map = finest_of(std::move(controlled.map));

      if (straightens)
        straighten_interfaces(
          task, controlled.map, task.report.before_control["L_Gamma"]);
      if (parameters.orthogonal_boundary)
        make_orthogonal(
          task, controlled, walls, task.report.before_control["L_perp"]);
      if (parameters.first_layer_thickness > 0)
        add_layers(task, controlled, walls);

      const Solution finest = finest_of(controlled.map);
      task.report.after_control = control_measures(task, finest, walls);
      task.report.control_map = std::make_shared<const Map>(
        make_map(task.outline,
                 layout,
                 topology,
                 finest.space.patches(
                   finest.space.interpolate(*controlled.control_map))));
      Solution &map = controlled.map;
      for (const std::vector<std::string> &more :
           {controlled.substitutions(), side_effects(parameters, task.report)})
        map.notes.insert(map.notes.end(), more.begin(), more.end());
      if (wants_walls(parameters) ||
          (!map.converged && map.stage != start.refined.stage))
        hold(parameters, walls, map);
      return std::move(map);
    }

    Expected<Solution>
    control_on_layout(Task &task, Solution solution)
    {
      try
        {
          return controlled_solution(task, std::move(solution));
        }
      catch (const NoCertificate &error)
        {
          return Setback{Setback::Kind::no_certificate,
                         error.what(),
                         std::make_shared<const Map>(*error.attempt())};
        }
    }

    /** The least scaled Jacobian; 0 without a map. */
    double
    quality_of(const Task &task, Expected<Solution> &map)
    {
      if (!map)
        return 0;
      const Solution finest = finest_of(map.value());
      return measure_quality(finest.space.patches(finest.x), task.ranks)
        .min_scaled_jacobian;
    }
  } // namespace

  Expected<Solution>
  apply_controls(Task &task, Solution solution)
  {
    check_thickness(task);
    const bool is_fitted = solution.layout->domain == Layout::Domain::region;
    Expected<Solution> map = control_on_layout(task, std::move(solution));
    if (task.parameters.layout.type != Layout::Type::automatic ||
        (map && (!wants_walls(task.parameters.control) ||
                 quality_of(task, map) >= poorest_wall_map)))
      return map;

    Task other = task;
    other.parameters.layout.type =
      is_fitted ? Layout::Type::ring : Layout::Type::fitted;
    Expected<Solution> next =
      run(other,
          search_layouts(other, route_for(other.parameters).on_each_layout),
          {control_on_layout});
    if (quality_of(task, next) <= quality_of(task, map))
      return map;
    task.report = std::move(other.report);
    return next;
  }
} // namespace harmap
