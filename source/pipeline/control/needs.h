#pragma once
#include "base/expected.h"
#include "layout/layout.h"
#include "pipeline/task.h"

/** What the controls need of a layout. */
namespace harmap
{
  bool
  wants_control(const ControlParameters &parameters);

  /** Whether that is asked for, and the layout has interfaces. */
  bool
  removes_interfaces(const ControlParameters &parameters, const Layout &layout);

  /** Whether the general system is to be solved. */
  bool
  acts_on_interior(const ControlParameters &parameters, const Layout &layout);

  /** Whether cells of different sizes are asked for. */
  bool
  grades_cells(const ControlParameters &parameters);

  /** Whether right angles or a first layer thickness are asked for. */
  bool
  wants_walls(const ControlParameters &parameters);

  /** The fewest spans on an edge that the controls need, unless Space/Knot
   * spans is given. */
  unsigned int
  spans_for_controls(const ControlParameters &parameters);

  /** The ids of Control/Wall boundary ids, or its default. Throws InputError
   * for one that the outline lacks. */
  std::vector<unsigned int>
  wall_ids(const Task &task);

  /** The boundary ids that need a ring of patches; none without such a control.
   */
  std::vector<unsigned int>
  ring_ids(const Task &task);

  /** Why the controls cannot work on the layout, if so. */
  std::optional<Setback>
  check_layout_for_controls(const Task &task, const Layout &layout);

  /** Whether Layout/Type = auto may take the layout; always so without
   * controls. */
  bool
  suits_controls(const Task &task, const Layout &layout);
} // namespace harmap
