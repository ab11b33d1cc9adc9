#include "control/sides/orthogonality.h"

#include "control/pointwise_parts.h"

#include <algorithm>

namespace harmap
{
  namespace
  {
    /** The integral of grad(w + mu_along) . grad(phi) = 0 over the region: the
     * potential f = w + mu_along of the paper's section 4.5. */
    struct Neumann : DivergenceForm<1, false>
    {
      std::vector<unsigned int> wall_sides;

      template <typename Number>
      void
      flux(const Points &points,
           const Jets<Number, 1> &w,
           Jets<Number, 1> &flux) const
      {
        const unsigned int side = wall_sides[points.patch];
        const Vector2<Pack> lift =
          inverse(points.frame)[side == no_index ? 0 : direction_along(side)];
        flux[0].test_gradient({w[0].gradient()[0] + Number(lift[0]),
                               w[0].gradient()[1] + Number(lift[1])});
      }
    };

    /** q(t) - t. At a convex corner q' vanishes, and the discrete q may fall,
     * so its slope is bounded from below. */
    Profile
    shift_along(const Space &space, const Wall wall, const Vector &solution)
    {
      const double least_slope = 0.05;
      Profile shift{space.bases(wall.patch)[wall.along()], {0}};
      const std::vector<double> t = greville_points(shift.basis);
      const std::vector<unsigned int> indices =
        side_indices(space.bases(wall.patch), wall.side);
      const auto q = [&](const std::size_t k) {
        return t[k] + solution[space.dofs(wall.patch)[indices[k]]];
      };
      std::vector<double> &c = shift.coefficients;
      for (std::size_t k = 1; k < t.size(); ++k)
        c.push_back(c.back() +
                    std::max(q(k) - q(k - 1), least_slope * (t[k] - t[k - 1])));
      for (std::size_t k = 0; k < t.size(); ++k)
        c[k] = c[k] / c.back() - t[k];
      return shift;
    }
  } // namespace

  std::shared_ptr<const Form>
  neumann_form(std::vector<unsigned int> wall_sides)
  {
    return flux_form(Neumann{{}, std::move(wall_sides)});
  }

  Constraints
  neumann_constraints(const Space &space, const std::vector<Wall> &walls)
  {
    Constraints constraints{std::vector<bool>(space.n_dofs(), true),
                            Vector(space.n_dofs())};
    for (const Wall wall : walls)
      {
        const std::vector<unsigned int> &dofs = space.dofs(wall.patch);
        for (const unsigned int dof : dofs)
          constraints.fixed[dof] = false;
        for (unsigned int side = 0; side < 4; ++side)
          if (side != wall.side)
            for (const unsigned int i :
                 side_indices(space.bases(wall.patch), side))
              constraints.fixed[dofs[i]] = true;
      }
    return constraints;
  }

  Reparameterisation
  sliding(const Space &space,
          const std::vector<Wall> &walls,
          const Vector &solution,
          const ControlParameters::OrthogonalityVariant variant,
          const double strength)
  {
    std::vector<Profile> shifts(space.n_patches());
    for (const Wall wall : walls)
      shifts[wall.patch] = shift_along(space, wall, solution);
    const std::vector<unsigned int> sides =
      wall_sides(walls, space.n_patches());

    // For q, the side opposite a wall slides with it, or by the mean if it lies
    // between two.
    const auto shift =
      [=](const unsigned int patch, const unsigned int s, const double t) {
        if (s == sides[patch])
          return shifts[patch](t);
        const Topology::Side &side = space.topology().side(patch, s);
        if (variant == ControlParameters::OrthogonalityVariant::t ||
            side.at_boundary())
          return 0.;
        const bool here = sides[patch] == (s ^ 1U),
                   there = sides[side.neighbour] == (side.neighbour_side ^ 1U);
        double sum = here ? shifts[patch](t) : 0;
        if (there)
          sum += side.reversed ? -shifts[side.neighbour](1 - t) :
                                 shifts[side.neighbour](t);
        return here && there ? sum / 2 : sum;
      };

    // Coons' blend of the sides' shifts; away from a wall it is Hermite's
    // cubic, which is flat there. That is equation (57).
    return [=](const unsigned int patch, const Point mu) {
      Point nu = mu;
      for (unsigned int across = 0; across < 2; ++across)
        {
          const double t = mu[1 - across], v = mu[across],
                       blend =
                         sides[patch] / 2 == across ? (3 - 2 * v) * v * v : v;
          nu[1 - across] +=
            strength * ((1 - blend) * shift(patch, 2 * across, t) +
                        blend * shift(patch, 2 * across + 1, t));
        }
      return nu;
    };
  }
} // namespace harmap
