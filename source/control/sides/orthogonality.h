#pragma once
#include "control/sides/reparameterisation.h"
#include "space/equation.h"

#include <harmap/control/parameters.h>

/**
 * Boundary orthogonality through the control map, as in section 4.5 of the
 * paper. On each patch along a wall, f is harmonic in the region, has no flux
 * through the wall, and equals the coordinate t along the wall on the other
 * three sides. Its level lines meet the wall at right angles, so the knot lines
 * are made to leave the wall along them.
 *
 * The paper slides the control map along the wall to the values q of f, and
 * leaves it to the harmonic map to find those lines. It does so only if t is
 * harmonic and the interfaces stay in place, as on a single patch. Here the
 * control map is composed with the inverse of f. It then keeps its boundary
 * values, and the harmonic map is the old one, composed likewise.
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

  /** The maps to compose with, from the solution of that equation. They are the
   * identity at strength 0. */
  Reparameterisation
  sliding(const Space &space,
          const std::vector<Wall> &walls,
          const Vector &solution,
          ControlParameters::OrthogonalityVariant variant,
          double strength);
} // namespace harmap
