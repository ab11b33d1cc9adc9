#include "pipeline/control/needs.h"

#include "base/text.h"
#include "control/declare.h"
#include "control/sides/walls.h"
#include "outline/partition.h"

#include <harmap/exceptions.h>

#include <set>

namespace harmap
{
  namespace
  {
    /** The span next to a vertex keeps its kink and its skew, so L_Gamma and
     * L_perp fall like the root of its length. With one refinement, these many
     * spans reach the paper's figures. */
    constexpr unsigned int unpolished_spans = 16;

    bool
    has_varying_diffusivity(const ControlParameters &parameters)
    {
      return parameters.monitor || !parameters.monitor_function.empty() ||
             parameters.radial_layer_exponent > 0 ||
             is_given(parameters.map_diffusivity) ||
             is_given(parameters.control_map_diffusivity);
    }
  } // namespace

  bool
  wants_control(const ControlParameters &parameters)
  {
    return parameters.remove_interfaces || parameters.cell_size_exponent > 0 ||
           has_varying_diffusivity(parameters) || wants_walls(parameters);
  }

  bool
  grades_cells(const ControlParameters &parameters)
  {
    return has_varying_diffusivity(parameters) ||
           parameters.first_layer_thickness > 0;
  }

  bool
  removes_interfaces(const ControlParameters &parameters, const Layout &layout)
  {
    return parameters.remove_interfaces &&
           layout.boundary.size() < 4 * layout.quadrilaterals.size();
  }

  bool
  acts_on_interior(const ControlParameters &parameters, const Layout &layout)
  {
    return removes_interfaces(parameters, layout) ||
           parameters.cell_size_exponent > 0 ||
           has_varying_diffusivity(parameters);
  }

  bool
  wants_walls(const ControlParameters &parameters)
  {
    return parameters.orthogonal_boundary ||
           parameters.first_layer_thickness > 0;
  }

  unsigned int
  spans_for_controls(const ControlParameters &parameters)
  {
    return !parameters.polish && (parameters.remove_interfaces ||
                                  parameters.orthogonal_boundary) ?
             unpolished_spans :
             0;
  }

  std::vector<unsigned int>
  wall_ids(const Task &task)
  {
    // An inner line or a periodic side is a wall only on request.
    std::set<unsigned int> on_seams;
    if (const Partition *partition = task.outline.partition())
      for (const Partition::Seam &seam : partition->seams)
        if (seam.kind != Partition::Seam::Kind::crack)
          on_seams.insert(seam.curves.begin(), seam.curves.end());
    std::set<unsigned int> all, outer, on_holes;
    for (const Outline::Loop &loop : task.outline.loops())
      for (const Outline::Link link : loop.links)
        {
          const unsigned int id = task.outline.curves()[link.curve].boundary_id;
          all.insert(id);
          if (on_seams.count(link.curve) > 0)
            continue;
          outer.insert(id);
          if (loop.is_hole)
            on_holes.insert(id);
        }
    const std::vector<unsigned int> &given =
      task.parameters.control.wall_boundary_ids;
    for (const unsigned int id : given)
      if (all.count(id) == 0)

        throw InputError(
          concat("Control/Wall boundary ids: the outline has no boundary id ",
                 id,
                 ". Choose among ",
                 joined(all, " ", concat<unsigned int>),
                 "."));
    if (!given.empty())
      return given;
    const bool has_far_field = task.parameters.geometry.import.far_field !=
                               ImportParameters::FarField::none;
    const std::set<unsigned int> &ids =
      has_far_field && !on_holes.empty() ? on_holes : outer;
    return {ids.begin(), ids.end()};
  }

  std::vector<unsigned int>
  ring_ids(const Task &task)
  {
    return wants_walls(task.parameters.control) ? wall_ids(task) :
                                                  std::vector<unsigned int>();
  }

  std::optional<Setback>
  check_layout_for_controls(const Task &task, const Layout &layout)
  {
    const unsigned int patch = patch_on_two_walls(
      find_walls(task.outline, layout, Topology(layout), ring_ids(task)));
    if (patch != no_index)
      return unsuitable(concat("Layout/Type: right angles and layers need a "
                               "ring of patches along the walls, but patch ",
                               patch,
                               " of the layout '",
                               name_of(layout.type),
                               "' has two sides on them. Use 'auto', 'ring' or "
                               "'fitted', or give fewer Control/Wall "
                               "boundary ids."));
    if (task.parameters.control.radial_layer_exponent > 0 &&
        layout.domain == Layout::Domain::region)
      return unsuitable(concat("Control/Radial layer exponent needs a convex "
                               "reference domain, which the layout '",
                               name_of(layout.type),
                               "' lacks. Use Layout/Type = ring, or "
                               "Control/First layer thickness instead."));
    return {};
  }

  bool
  suits_controls(const Task &task, const Layout &layout)
  {
    if (task.parameters.control.radial_layer_exponent > 0)
      return layout.type == Layout::Type::ring;
    const std::vector<Wall> walls =
      find_walls(task.outline, layout, Topology(layout), ring_ids(task));
    // The patches of a ring share their knots across it, so all of them get the
    // layers.
    return patch_on_two_walls(walls) == no_index &&
           (walls.empty() || layout.type != Layout::Type::ring ||
            walls.size() == layout.boundary.size());
  }
} // namespace harmap
