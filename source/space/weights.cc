#include "space/weights.h"

#include "layout/boundary_path.h"
#include "layout/chain_knots.h"
#include "spline/interpolation.h"
#include "spline/patch.h"

namespace harmap
{
  namespace
  {
    /** The weights along a side, less one. */
    std::vector<double>
    excess_on_side(const Outline &outline,
                   const Layout &layout,
                   const Space &space,
                   const unsigned int patch,
                   const unsigned int side)
    {
      // Weights that are this near to one, as at the joints, are one.
      constexpr double round_off = 2e-15;
      const KnotVector &basis = space.bases(patch)[direction_along(side)];
      std::vector<double> excess(basis.n_functions());
      if (!space.topology().side(patch, side).at_boundary())
        return excess;
      const BoundaryPath path =
        side_path(layout, space.topology(), patch, side);
      const Curve fit = interpolate(basis, [&](const double s) {
        return Point(weight_at(outline, path, s) - 1, 0);
      });
      for (std::size_t i = 1; i + 1 < excess.size(); ++i)
        excess[i] = std::abs(fit.points[i].x) > round_off ? fit.points[i].x : 0;
      return excess;
    }
  } // namespace

  // Each direction gives a convex combination of two opposite sides, and the
  // two are multiplied. A sum, as in a Coons patch, need not be positive.
  Vector
  blended_weights(const Outline &outline,
                  const Layout &layout,
                  const Space &space)
  {
    Vector weights(space.n_dofs());
    for (unsigned int patch = 0; patch < space.n_patches(); ++patch)
      {
        std::array<std::vector<double>, 4> excess;
        for (unsigned int side = 0; side < 4; ++side)
          excess[side] = excess_on_side(outline, layout, space, patch, side);
        const std::vector<double> u = greville_points(space.bases(patch)[0]),
                                  v = greville_points(space.bases(patch)[1]);
        for (std::size_t j = 0; j < v.size(); ++j)
          for (std::size_t i = 0; i < u.size(); ++i)
            weights[space.dofs(patch)[j * u.size() + i]] =
              (1 + (1 - u[i]) * excess[0][j] + u[i] * excess[1][j]) *
              (1 + (1 - v[j]) * excess[2][i] + v[j] * excess[3][i]);
      }
    return weights;
  }
} // namespace harmap
