#include "pipeline/control/controlled_map.h"

#include "base/text.h"
#include "control/declare.h"
#include "control/energies.h"
#include "map/quality.h"
#include "pipeline/barrier.h"
#include "pipeline/control/needs.h"
#include "pipeline/result.h"
#include "space/vectors.h"

#include <harmap/exceptions.h>

namespace harmap
{
  namespace
  {
    using Method = ControlParameters::CellSizeMethod;

    /** The weight of the direction across the boundary in the anisotropic cell
     * size method. */
    constexpr double anisotropy = 20;

    /** Cells under this scaled Jacobian are nearly closed. */
    constexpr double closed_angle = 0.08;

    /** On a fitted layout, the scaled Jacobian is bounded at 30 degrees. A
     * patch that starts under it, as at a sharp corner, gets a bound a little
     * above its own. The bound gives way to about a share of itself. */
    constexpr double bounded_sine = 0.5, bound_rise = 1.15, bound_slack = 0.85;

    /** If interface removal spreads det J by more than this factor, it gets
     * Gaussians that are about as wide as a coarse span, and so are resolved.
     */
    constexpr double most_drift = 2, chosen_kappa = 5;

    SharedPatches
    patches_of(const Solution &solution)
    {
      return shared(solution.space.patches(solution.x));
    }

    /** A solution that starts as a given map. */
    Solution
    starting_as(const SharedPatches &patches,
                const Space &space,
                Solution model)
    {
      model.space = space;
      model.x = space.interpolate(*patches);
      model.equation = {};
      return model;
    }

    std::shared_ptr<const UserDiffusivity>
    checked(const Task &task,
            const Solution &start,
            const Diffusivity &given,
            const char *path,
            const char *letter)
    {
      if (!is_given(given))
        return nullptr;
      auto field = std::make_shared<const UserDiffusivity>(
        given, path, letter, Units{task.origin, task.unit});
      field->check(*patches_of(start), *start.reference);
      return field;
    }
  } // namespace

  void
  fall_short(const Task &task,
             const Solution &map,
             const std::string &how_far,
             const std::string &remedy)
  {
    throw NoCertificate(
      concat("No certified map with the full control on the layout '",
             name_of(map.layout->type),
             "': ",
             how_far,
             ". ",
             remedy),
      std::make_shared<const Map>(map_of(task, map)));
  }

  ControlledMap::ControlledMap(Task &task,
                               Solution start,
                               const bool needs_barrier)
    : map(std::move(start))
    , control_map(map.reference)
    , task(&task)
    , needs_barrier(needs_barrier)
    , reference_area(measure_quality(*map.reference, task.ranks).area)
    , least_quality(std::min(
        closed_angle,
        0.5 *
          measure_quality(*patches_of(map), task.ranks).min_scaled_jacobian))
    , kappa(task.parameters.control.vertex_stabilisation)
  {
    const ControlParameters &parameters = task.parameters.control;
    if (map.layout->domain == Layout::Domain::region)
      {
        for (const Patch &patch : map.space.patches(map.x))
          least_sines.push_back(
            std::min(bounded_sine,
                     bound_rise * measure_quality(std::vector{patch}, Ranks())
                                    .min_scaled_jacobian));
        least_quality = bound_slack * *std::min_element(least_sines.begin(),
                                                        least_sines.end());
      }
    CellSize &cell_size = parameters.cell_size_method == Method::monitor ?
                            of_map.cell_size :
                            control_cell_size;
    cell_size = {parameters.cell_size_exponent, 1. / map.space.n_patches()};
    if (parameters.monitor || !parameters.monitor_function.empty())
      of_map.monitor = std::make_shared<const Monitor>(
        parameters, *patches_of(map), Units{task.origin, task.unit});
    of_map.user = checked(
      task, map, parameters.map_diffusivity, "Control/Map diffusivity", "s");
    of_control_map = checked(task,
                             map,
                             parameters.control_map_diffusivity,
                             "Control/Control map diffusivity",
                             "r");
  }

  SharedPatches
  ControlledMap::reference() const
  {
    return removal ? patches_of(*removal) : map.reference;
  }

  ControlDiffusivity
  ControlledMap::control_diffusivity() const
  {
    const ControlParameters &parameters = task->parameters.control;
    ControlDiffusivity D{control_cell_size, {}, {}};
    if (parameters.radial_layer_exponent > 0)
      D.given =
        radial_diffusivity(parameters.radial_layer_exponent, *map.layout);
    else if (D.cell_size.exponent > 0 &&
             parameters.cell_size_method == Method::anisotropic)
      D.given =
        frame_diffusivity({true, anisotropy, parameters.vertex_stabilisation},
                          map.space.topology(),
                          *reference());
    else if (of_control_map && of_control_map->reads_position())
      D.user = of_control_map;
    else if (of_control_map)
      D.given = [user = of_control_map](const Points &points) {
        return user->value({0., 0., points.reference[0], points.reference[1]});
      };
    return D;
  }

  Homotopy
  ControlledMap::for_control_map(const Stage stage,
                                 const TensorField &field,
                                 const SharedPatches &reference) const
  {
    Homotopy homotopy{
      stage,
      [=](const double strength, const Space &) {
        return Equation{control_map_form(field, strength), reference};
      },
      [=](const double strength, const Space &space) {
        return Equation{control_map_energy(field, strength),
                        reference,
                        {},
                        lobatto_rule(space.degree() + 3)};
      },
      false,
      1};
    homotopy.stands_in = true;
    return homotopy;
  }

  Homotopy
  ControlledMap::for_removal() const
  {
    const ControlParameters &parameters = task->parameters.control;
    const FrameDiffusivity settings{
      parameters.interface_removal ==
        ControlParameters::InterfaceRemoval::normalised,
      1,
      kappa};
    return for_control_map(
      Stage::interface_removal,
      frame_diffusivity(settings, map.space.topology(), *map.reference),
      map.reference);
  }

  Homotopy
  ControlledMap::for_map(const MapDiffusivity &D,
                         const ControlFamily &control,
                         const bool raises_diffusivity) const
  {
    Homotopy homotopy{Stage::controlled_map, {}, {}};
    homotopy.stands_in = true;
    if (D.user || !needs_barrier)
      homotopy.weak = [=, r = map.reference](const double strength,
                                             const Space &space) {
        return Equation{map_form(D, raises_diffusivity ? strength : 1),
                        r,
                        {control(strength, space)},
                        D.cell_size.exponent > 0 ?
                          lobatto_rule(space.degree() + 3) :
                          QuadratureRule()};
      };
    if (!D.user)
      homotopy.energy = [=, area = reference_area, sines = least_sines](
                          const double strength, const Space &space) {
        Equation equation = on_closed_cells(
          map_energy(D, area, sines, raises_diffusivity ? strength : 1), space);
        equation.known = {control(strength, space)};
        return equation;
      };
    // The energy guards the angles, which strong cell sizes and monitors close.
    if (homotopy.energy && (D.cell_size.exponent > 0 || D.monitor))
      homotopy.least_quality = least_quality;
    return homotopy;
  }

  bool
  ControlledMap::couples_by_cell_size_alone() const
  {
    return task->parameters.control.radial_layer_exponent == 0 &&
           !of_control_map && !of_map.monitor && !of_map.user;
  }

  Homotopy
  ControlledMap::for_pair() const
  {
    Homotopy homotopy{
      Stage::coupled_system,
      [Dx = of_map, Ds = control_diffusivity(), r = reference()](
        const double strength, const Space &space) {
        return Equation{coupled_form(Dx, Ds, strength),
                        r,
                        {},
                        lobatto_rule(space.degree() + 3)};
      },
      {}};
    homotopy.has_successor = couples_by_cell_size_alone();
    homotopy.least_quality = homotopy.has_successor ? least_quality : 0;
    // Newton's method can reach a root whose control map folds, and whose cells
    // are less even than before.
    if (homotopy.has_successor)
      homotopy.strays = [ranks = task->ranks](const Solution &from,
                                              const Solution &to) {
        const Quality before = measure_quality(*patches_of(from), ranks),
                      after = measure_quality(*patches_of(to), ranks);
        return after.max_det / after.min_det >
                 before.max_det / before.min_det &&
               measure_quality(to.space.patches(to.x, 2), ranks).min_det <= 0;
      };
    return homotopy;
  }

  void
  ControlledMap::reach(Solution &solution,
                       const Homotopy &homotopy,
                       const Stopping &stopping)
  {
    require_full(
      solution, homotopy, follow(*task, solution, homotopy, stopping));
    map_was_minimised |= map.stage == Stage::control_energy;
  }

  void
  ControlledMap::require_full(const Solution &solution,
                              const Homotopy &homotopy,
                              const double reached)
  {
    if (reached == 1)
      return;
    const ControlParameters &parameters = task->parameters.control;
    std::string how_far = concat("the stage '",
                                 name_of(homotopy.stage),
                                 "' reached ",
                                 std::floor(100 * reached),
                                 "% of its strength");
    if (homotopy.is_map && parameters.cell_size_exponent > 0)
      how_far += concat(
        ", a cell size exponent of ",
        std::floor(
          100 * CellSize{parameters.cell_size_exponent}.exponent_at(reached)) /
          100);
    if (homotopy.is_map && !solution.certificate.faults.empty())
      how_far +=
        concat("; beyond that the map folds near ",
               task->in_user_coordinates(fault_positions(solution)[0]));
    if (pair)
      split_pair();
    fall_short(
      *task,
      map,
      how_far,
      control_cell_size.exponent > 0 ?
        "Try Control/Cell size method = monitor, or a lower exponent." :
        "Try a weaker control, a larger Space/Knot spans or another "
        "Layout/Type.");
  }

  void
  ControlledMap::split_pair()
  {
    map.space = pair->space;
    map.x = map.space.coefficients(map.space.patches(pair->x));
    map.stage = pair->stage;
    map.equation = {};
    map.converged = false;
    control_map = shared(map.space.patches(pair->x, 2));
  }

  void
  ControlledMap::remove_interfaces(const Stopping &stopping)
  {
    const ControlParameters &parameters = task->parameters.control;
    const Solution start = starting_as(map.reference, map.space, map);
    reach(removal.emplace(start), for_removal(), stopping);
    if (kappa > 0 || !parameters.stabilise_where_needed || !parameters.polish)
      return;
    const Quality before = measure_quality(*map.reference, task->ranks),
                  after = measure_quality(*patches_of(*removal), task->ranks);
    if (after.max_det / after.min_det <
        most_drift * before.max_det / before.min_det)
      return;
    kappa = chosen_kappa;
    reach(removal.emplace(start), for_removal(), stopping);
  }

  std::vector<std::string>
  ControlledMap::substitutions() const
  {
    std::vector<std::string> notes;
    if (kappa != task->parameters.control.vertex_stabilisation)
      notes.push_back(
        concat("Interface removal would drive det J apart at the patch "
               "vertices, so they were stabilised with kappa = ",
               kappa,
               "."));
    if (monitor_took_over)
      notes.emplace_back("The coupled system stalled, and the method 'monitor' "
                         "supplied the rest of the cell size exponent.");
    const auto is_minimised = [](const std::optional<Solution> &solution) {
      return solution && solution->stage == Stage::control_energy;
    };
    if (is_minimised(removal) || is_minimised(control))
      notes.emplace_back(
        "The control map's own equation gave no valid map, so it minimises an "
        "energy with a barrier against folds.");
    if (map_was_minimised)
      notes.emplace_back(
        "The weak form does not keep the cells of this map open, so the "
        "control minimised an energy with a barrier in its place.");
    return notes;
  }

  void
  ControlledMap::switch_on(const Stopping &stopping)
  {
    const SharedPatches start = map.reference;
    if (removes_interfaces(task->parameters.control, *map.layout))
      {
        remove_interfaces(stopping);
        control_map = reference();
        prolong(map, removal->space);
      }
    const ControlDiffusivity Ds = control_diffusivity();
    if (Ds.given && !Ds.depends_on_map())
      {
        control = starting_as(control_map, map.space, map);
        reach(*control,
              for_control_map(Stage::control_map, Ds.given, control_map),
              stopping);
        control_map = patches_of(*control);
        prolong(map, control->space);
      }

    const auto towards_control_map =
      [start, end = control_map](const double strength, const Space &space) {
        if (strength == 1 || start == end)
          return end;
        Vector mixture = scaled(strength, space.interpolate(*end));
        add(mixture, 1 - strength, space.interpolate(*start));
        return shared(space.patches(mixture));
      };
    if (!Ds.depends_on_map())
      return reach(map, for_map(of_map, towards_control_map, true), stopping);

    if (removal)
      reach(map, for_map({}, towards_control_map, true), stopping);
    const Vector s = map.space.interpolate(*control_map);
    pair = map;
    pair->x.clear();
    for (std::size_t i = 0; i < s.size(); i += 2)
      pair->x.insert(pair->x.end(), {map.x[i], map.x[i + 1], s[i], s[i + 1]});
    const double reached = follow(*task, *pair, for_pair(), stopping);
    if (reached == 1 || !couples_by_cell_size_alone())
      {
        require_full(*pair, for_pair(), reached);
        return split_pair();
      }

    // The control map would fold. It stays as it is, and D^x does the rest, as
    // the range of det J shrinks like its power 1 / (1 + exponent).
    monitor_took_over = true;
    split_pair();
    pair.reset();
    removal.reset();
    of_map.cell_size = {control_cell_size.exponent_at(1 - reached),
                        control_cell_size.mean};
    control_cell_size = {};
    needs_barrier = true;
    reach(
      map,
      for_map(
        of_map, [s = control_map](double, const Space &) { return s; }, true),
      stopping);
  }

  bool
  ControlledMap::refine(const Space &space, const Stopping &stopping)
  {
    // A control map that cannot be refined serves the finer map as it is.
    ControlledMap finer = *this;
    if (removal &&
        harmap::refine(*task, *finer.removal, space, for_removal(), stopping) &&
        !control)
      finer.control_map = finer.reference();
    if (control &&
        harmap::refine(*task,
                       *finer.control,
                       space,
                       for_control_map(Stage::control_map,
                                       finer.control_diffusivity().given,
                                       finer.reference()),
                       stopping))
      finer.control_map = patches_of(*finer.control);

    const auto fixed = [&](double, const Space &) { return finer.control_map; };
    if (!harmap::refine(*task,
                        pair ? *finer.pair : finer.map,
                        space,
                        pair ? finer.for_pair() : for_map(of_map, fixed, false),
                        stopping))
      return false;
    if (pair)
      finer.split_pair();
    *this = std::move(finer);
    map_was_minimised |= map.stage == Stage::control_energy;
    return true;
  }

  void
  ControlledMap::reparameterise(
    const std::function<Reparameterisation(double strength)> &family,
    const Stopping &stopping)
  {
    const auto composition = [&family, s = control_map](const double strength,
                                                        const Space &space) {
      return shared(space.patches(composed(space, *s, family(strength))));
    };
    // A map that no energy has moved is harmonic for s, also on a fitted
    // layout.
    // Only the weak form then follows the composition exactly.
    needs_barrier = map_was_minimised;
    Homotopy homotopy = for_map(of_map, composition, false);
    homotopy.stage = Stage::orthogonality;
    control_map =
      composition(follow(*task, map, homotopy, stopping), map.space);
    map_was_minimised |= map.stage == Stage::control_energy;
  }
} // namespace harmap
