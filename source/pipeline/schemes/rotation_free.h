#pragma once
#include "solver/factored_matrix.h"

#include <harmap/solver/parameters.h>

namespace harmap
{
  /**
   * The multiplier's space for Gallistl's scheme: every other knot line. Where
   * a patch is one span wide there is none to drop, and the degree drops by one
   * instead, as for Taylor and Hood's element.
   */
  Space
  multiplier_space(const Space &space);

  /** Gallistl's scheme. A Jacobian has four components: J00, J01, J10, J11. */
  class RotationFree
  {
  public:
    RotationFree(const SolverParameters &parameters,
                 const Space &space,
                 const SharedPatches &reference,
                 Constraints constraints,
                 const Ranks &ranks);

    /** The L2 projection of a map's Jacobian. */
    std::optional<Vector>
    jacobian_of(const Vector &x) const;

    /** The change of the Jacobian in one fixed-point step. */
    std::optional<Vector>
    update(const Vector &jacobian);

    /** The map with the boundary data whose Jacobian comes closest. */
    std::optional<Vector>
    map_of(const Vector &jacobian) const;

    const Mesh &
    cells() const
    {
      return mesh;
    }

  private:
    const SolverParameters parameters;
    const Constraints constraints;
    const Mesh mesh;
    /** The functional that gives the integral of a multiplier. */
    const Vector mean;
    FactoredMatrix system;
  };
} // namespace harmap
