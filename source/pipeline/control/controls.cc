#include "pipeline/control/controls.h"

#include "base/text.h"
#include "control/measures.h"
#include "map/quality.h"
#include "pipeline/cell_quality.h"
#include "pipeline/control/angles.h"
#include "pipeline/control/layers.h"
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

    std::map<std::string, double>
    measures(const Task &task,
             const Solution &solution,
             const std::vector<Wall> &walls)
    {
      const std::vector<Patch> patches = solution.space.patches(solution.x);
      const Quality quality = measure_quality(patches, task.ranks);
      const std::vector<WallPoint> points =
        wall_points(patches, *solution.reference, walls);
      std::map<std::string, double> figures{
        {"L_Gamma", total(kinks(solution))},
        {"L_Area", quality.area_functional * std::pow(task.unit, 4)},
        {"det_ratio", quality.max_det / quality.min_det},
        {"L_perp", wall_skew(points)},
        {"first_layer_thickness", task.unit * median_thickness(points)}};
      if (const double thickness =
            task.parameters.control.first_layer_thickness;
          thickness > 0)
        figures["first_layer_share"] =
          share_with_thickness(points, thickness / task.unit);
      return figures;
    }

    /** Replaces the attempt's map by the harmonic one, if that is valid and, on
     * a layout of our choice, good. */
    bool
    make_harmonic(Task &plain, Attempt &attempt)
    {
      if (attempt.solution.layout->domain == Layout::Domain::region)
        return false;
      Solution harmonic = attempt.solution;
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
          harmonic = attempt.solution;
          harmonic.converged = false;
          if (!secure(plain, harmonic, Scheme::weak, plain.stopping()))
            return false;
        }
      attempt.solution = std::move(harmonic);
      return true;
    }

    /** The map without controls. */
    struct Baseline
    {
      Solution coarse, refined;
      /** Whether it is not a solution of the weak form on a convex domain. */
      bool needs_barrier;
    };

    /** The harmonic map; failing that, the map of the quality stage as its own
     * reference, of which it is the harmonic map. */
    Baseline
    baseline(Task &task, Attempt attempt, const unsigned int n_levels)
    {
      Task plain = task;
      plain.parameters.control = {};
      const bool is_automatic = task.parameters.solver.schemes.empty();
      // Layers are laid into any map, so alone they get the best one.
      const bool needs_harmonic_map =
        is_automatic &&
        (task.parameters.control.orthogonal_boundary ||
         acts_on_interior(task.parameters.control, *attempt.solution.layout));
      if (needs_harmonic_map)
        plain.parameters.solver.schemes = {Scheme::dg, Scheme::weak};
      Attempt refined = attempt;
      bool needs_barrier = true;
      if (!needs_harmonic_map || make_harmonic(plain, attempt))
        {
          const auto &form = attempt.solution.equation.form;
          needs_barrier = form && form->signature.has_energy;
          refined = attempt;
          complete(plain, refined);
        }
      else
        {
          finish_quality(plain, attempt.solution, attempt.rectangles);
          attempt.solution.reference =
            shared(attempt.solution.space.patches(attempt.solution.x));
          refined.succeeded = false;
        }
      if (!refined.succeeded)
        {
          refined.solution = attempt.solution;
          refined.solution.n_bisections = n_levels;
        }
      task.report = std::move(plain.report);
      return {std::move(attempt.solution),
              std::move(refined.solution),
              needs_barrier};
    }

    /** Continuation on the base level, and nested iteration above it. */
    void
    control_interior(Task &task,
                     ControlledMap &controlled,
                     const unsigned int n_levels)
    {
      const auto stopping = [&](const unsigned int level) {
        return level < n_levels ?
                 Stopping{1e-5, task.stopping().max_iterations, 1e-6} :
                 task.stopping();
      };

      controlled.switch_on(stopping(0));
      for (unsigned int level = 1; level <= n_levels; ++level)
        if (!controlled.refine(controlled.map.space.refined(), stopping(level)))
          {
            task.say("  the finer levels take over the controlled map of the "
                     "last one");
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

    /** Returns the least scaled Jacobian of the result. */
    double
    control_on_layout(Task &task, Attempt &attempt)
    {
      const ControlParameters &parameters = task.parameters.control;
      const unsigned int n_levels = task.parameters.solver.plain_path ?
                                      0 :
                                      task.parameters.space.refinements;
      const Layout &layout = *attempt.solution.layout;
      const Topology topology = attempt.solution.space.topology();
      const std::vector<Wall> walls =
        find_walls(task.outline, layout, topology, wall_ids(task));

      const Baseline start = baseline(task, attempt, n_levels);
      task.report.before_control =
        measures(task, finest_of(start.refined), walls);
      ControlledMap controlled(task, start.coarse, start.needs_barrier);
      if (acts_on_interior(parameters, layout))
        control_interior(task, controlled, n_levels);
      else
        controlled.map = start.refined;

      const bool straightens = removes_interfaces(parameters, layout) &&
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
      task.report.after_control = measures(task, finest, walls);
      task.report.control_map = std::make_shared<const Map>(
        make_map(task.outline,
                 layout,
                 topology,
                 finest.space.patches(
                   finest.space.interpolate(*controlled.control_map))));
      if (!controlled.map.converged &&
          controlled.map.stage != start.refined.stage)
        controlled.map.equation = {};
      attempt.solution = std::move(controlled.map);
      return measure_quality(finest.space.patches(finest.x), task.ranks)
        .min_scaled_jacobian;
    }

    /** Tries the ring in place of a fitted layout, and a fitted one in place of
     * a template; takes it if it beats a quality. */
    bool
    improves_on_other_layout(Task &task, Attempt &attempt, const double quality)
    {
      Task other = task;
      other.parameters.layout.type =
        attempt.solution.layout->domain == Layout::Domain::region ?
          LayoutParameters::Type::ring :
          LayoutParameters::Type::fitted;
      try
        {
          Attempt next = search_layouts(other);
          if (!next.succeeded || control_on_layout(other, next) <= quality)
            return false;
          attempt = std::move(next);
          task.report = std::move(other.report);
          const Layout &layout = *attempt.solution.layout;
          task.report.layout = layout.name;
          task.report.reference_domain =
            layout.domain == Layout::Domain::region ? "region" :
            layout.domain == Layout::Domain::disc   ? "disc" :
                                                      "polygon";
          return true;
        }
      catch (const InputError &)
        {
          return false;
        }
      catch (const NoCertificate &)
        {
          return false;
        }
    }
  } // namespace

  void
  apply_controls(Task &task, Attempt &attempt)
  {
    check_thickness(task);
    const bool may_choose =
      task.parameters.layout.type == LayoutParameters::Type::automatic;
    double quality = 0;
    try
      {
        quality = control_on_layout(task, attempt);
      }
    catch (const NoCertificate &)
      {
        if (may_choose && improves_on_other_layout(task, attempt, 0))
          return;
        throw;
      }
    if (may_choose && wants_walls(task.parameters.control) &&
        quality < poorest_wall_map)
      improves_on_other_layout(task, attempt, quality);
  }
} // namespace harmap
