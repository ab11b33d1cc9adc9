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

    /** At a convex corner the slope of f vanishes, and the discrete f may fall.
     * So it is bounded from below: slightly for the level lines, and more for
     * the side opposite the wall, where it is the width of a cell. */
    constexpr double least_slope = 1e-8, least_width = 0.05;

    /** The function f on a wall's patch, as the first component of a patch
     * whose u runs along the wall. */
    Patch
    potential(const Space &space,
              const Wall wall,
              const Vector &solution,
              const double slope)
    {
      const std::array<KnotVector, 2> &bases = space.bases(wall.patch);
      Patch f{{bases[wall.along()], bases[wall.across()]}, {}};
      const std::vector<double> t = greville_points(f.bases[0]);
      const std::size_t n = t.size(), m = f.bases[1].n_functions();
      for (std::size_t j = 0; j < m; ++j)
        {
          std::vector<double> row = t;
          for (std::size_t i = 1; i + 1 < n; ++i)
            row[i] = std::max(
              t[i] + solution[space.dofs(
                       wall.patch)[wall.along() == 0 ? j * n + i : i * m + j]],
              row[i - 1] + slope * (t[i] - t[i - 1]));
          for (std::size_t i = n - 2; i > 0; --i)
            row[i] = std::min(row[i], row[i + 1] - slope * (t[i + 1] - t[i]));
          for (const double value : row)
            f.points.emplace_back(value, 0);
        }
      return f;
    }

    /** The u at which f, which rises with it, has a value. */
    double
    level_line(const Patch &f, const double value, const double v)
    {
      double low = 0, high = 1;
      while (high - low > 1e-14)
        (evaluate(f, {(low + high) / 2, v}, 0).value.x < value ? low : high) =
          (low + high) / 2;
      return (low + high) / 2;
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
    std::vector<Patch> potentials(space.n_patches()), widened = potentials;
    for (const Wall wall : walls)
      {
        potentials[wall.patch] = potential(space, wall, solution, least_slope);
        widened[wall.patch] = potential(space, wall, solution, least_width);
      }
    const std::vector<unsigned int> sides =
      wall_sides(walls, space.n_patches());
    const auto q = [sides](const std::vector<Patch> &f,
                           const unsigned int patch,
                           const double t) {
      return evaluate(f[patch], Point(t, sides[patch] % 2), 0).value.x;
    };

    // For the variant q, the side opposite a wall slides to q(t), or by the
    // mean if it lies between two.
    const auto shift =
      [=](const unsigned int patch, const unsigned int s, const double t) {
        const Topology::Side &side = space.topology().side(patch, s);
        if (variant == ControlParameters::OrthogonalityVariant::t ||
            side.at_boundary())
          return 0.;
        const bool here = sides[patch] == (s ^ 1U),
                   there = sides[side.neighbour] == (side.neighbour_side ^ 1U);
        double sum = here ? q(widened, patch, t) - t : 0;
        if (there)
          sum += side.reversed ? 1 - t - q(widened, side.neighbour, 1 - t) :
                                 q(widened, side.neighbour, t) - t;
        return here && there ? sum / 2 : sum;
      };

    // Coons' blend of the sides' shifts. From a wall it starts with the level
    // lines, and takes Hermite's cubic of equation (57), which is flat there.
    return [=](const unsigned int patch, const Point mu) {
      Point nu = mu;
      for (unsigned int across = 0; across < 2; ++across)
        {
          const double t = mu[1 - across], v = mu[across];
          std::array<double, 2> shifts{shift(patch, 2 * across, t),
                                       shift(patch, 2 * across + 1, t)};
          double blend = v;
          if (sides[patch] / 2 == across)
            {
              shifts[sides[patch] % 2] =
                level_line(potentials[patch], q(potentials, patch, t), v) - t;
              blend = (3 - 2 * v) * v * v;
            }
          nu[1 - across] +=
            strength * ((1 - blend) * shifts[0] + blend * shifts[1]);
        }
      return nu;
    };
  }
} // namespace harmap
