#pragma once
#include "control/sides/reparameterisation.h"
#include "space/equation.h"

#include <harmap/control/parameters.h>

/**
 * Boundary orthogonality through the control map. On each patch along a wall, f
 * is harmonic in the region, has no flux through the wall, and equals the
 * coordinate along the wall on the other three sides. Its level lines meet the
 * wall at right angles, so the control map takes its values q there.
 */
namespace harmap
{
  /** The equation of f less that coordinate, on all patches at once; its
   * reference map must be the map x. */
  std::shared_ptr<const Form>
  neumann_form(std::vector<unsigned int> wall_sides);

  /** Fixes it at zero but inside the patches along the walls and on the walls.
   */
  Constraints
  neumann_constraints(const Space &space, const std::vector<Wall> &walls);

  /** The maps nu, from the solution of that equation. They are the identity at
   * strength 0. */
  Reparameterisation
  sliding(const Space &space,
          const std::vector<Wall> &walls,
          const Vector &solution,
          ControlParameters::OrthogonalityVariant variant,
          double strength);
} // namespace harmap
