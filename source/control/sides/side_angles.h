#pragma once
#include "control/sides/reparameterisation.h"
#include "space/form.h"

/** Wanted angles between patch sides and the knot lines that leave them. */
namespace harmap
{
  /** For each side of each patch, the wanted cotangent of the angle between x_u
   * and x_v along it, if there is one. */
  using SideAngles = std::vector<std::array<std::optional<Profile>, 4>>;

  SideAngles
  right_angles(const std::vector<Wall> &walls, unsigned int n_patches);

  /** On each interface, the angle halfway between those of a map on its two
   * sides, at which there is no kink. */
  SideAngles
  mean_angles(const std::vector<Patch> &map, const Topology &topology);

  /**
   * The energy of x: its distortion against the known map, and a penalty for
   * missing the angles, on the sides and near them. It is infinite at a fold,
   * and meant for quadrature on closed cells.
   */
  std::shared_ptr<const Form>
  side_angle_energy(SideAngles angles, double strength);

  /**
   * The energy under which the known map follows a moving boundary. That map is
   * its minimiser. A stretch along a wall leaves the layers as thick as they
   * are, and the angles stay on those sides that have wanted ones.
   */
  std::shared_ptr<const Form>
  holding_energy(SideAngles held);
} // namespace harmap
