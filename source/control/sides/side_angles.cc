#include "control/sides/side_angles.h"

#include "control/pointwise_parts.h"
#include "control/split_energy.h"

namespace harmap
{
  namespace
  {
    /** The weights of the penalty on a side and near it, and of the cell size
     * on a side and inside. */
    constexpr double on_side_weight = 200, near_weight = 2,
                     side_size_weight = 10, size_weight = 0.25;

    /** The penalty near a side fades within a quarter of the patch. */
    constexpr double decay = 12;

    Pack
    depth_from(const unsigned int side, const Points &points)
    {
      return side % 2 == 0 ? points.local[side / 2] :
                             1. - points.local[side / 2];
    }

    struct SideAngleEnergy
    {
      SideAngles angles;
      double strength;
      double full_weight = std::pow(on_side_weight, strength);

      Penalties
      operator()(const Points &points) const
      {
        Penalties result{{inverse(points.known[0].gradient), 0.5, size_weight}};
        result.angle.add(angle_guard, 0.);
        for (unsigned int side = 0; side < 4; ++side)
          if (const std::optional<Profile> &angle = angles[points.patch][side])
            {
              const Pack depth = depth_from(side, points),
                         on_side = on_edge(depth),
                         wanted = by_lane([&](const unsigned int lane) {
                           return (*angle)(
                             points.local[direction_along(side)][lane]);
                         }),
                         squared_sine = 1. / (1. + wanted * wanted);
              result.angle.add((near_weight * strength * exp(-decay * depth) +
                                full_weight * on_side) *
                                 squared_sine * squared_sine,
                               wanted);
              // This keeps the penalty from collapsing the knot line that
              // leaves a corner.
              result.stretch.size += side_size_weight * on_side *
                                     (1. + vertex_weight * at_vertex(points));
            }
        return result;
      }
    };

    /** For the principal stretches e^a and e^b, equal weights on shape and size
     * give cosh(a - b) + cosh(a + b), which is least at b = 0 for every a. */
    struct HoldingEnergy
    {
      SideAngles held;

      Penalties
      operator()(const Points &points) const
      {
        Penalties result{{inverse(points.known[0].gradient), 0.5, 0.5}};
        const Matrix2<Pack> T = points.known[0].gradient * points.frame;
        const Pack cotangent = dot(T.column(0), T.column(1)) / determinant(T),
                   squared_sine = 1. / (1. + cotangent * cotangent);
        // The cotangent changes fastest in the poorest cells, so this spares
        // them.
        result.angle.add(near_weight, cotangent);
        for (unsigned int side = 0; side < 4; ++side)
          if (held[points.patch][side])
            result.angle.add(on_side_weight *
                               on_edge(depth_from(side, points)) *
                               squared_sine * squared_sine,
                             cotangent);
        return result;
      }
    };
  } // namespace

  SideAngles
  right_angles(const std::vector<Wall> &walls, const unsigned int n_patches)
  {
    SideAngles angles(n_patches);
    for (const Wall wall : walls)
      angles[wall.patch][wall.side].emplace();
    return angles;
  }

  SideAngles
  mean_angles(const std::vector<Patch> &map, const Topology &topology)
  {
    SideAngles angles(map.size());
    for (unsigned int patch = 0; patch < map.size(); ++patch)
      for (unsigned int s = 0; s < 4; ++s)
        if (const Topology::Side &side = topology.side(patch, s);
            !side.at_boundary())
          {
            Profile cotangents{map[patch].bases[direction_along(s)], {}};
            for (const double t : greville_points(cotangents.basis))
              {
                const SidePoint x = on_side(map[patch], s, t);
                const Point mean = x.inwards - across(map, side, t).inwards;
                cotangents.coefficients.push_back(
                  (s % 2 == 0 ? 1 : -1) * dot(x.tangent, mean) /
                  std::abs(cross(x.tangent, mean)));
              }
            angles[patch][s] = std::move(cotangents);
          }
    return angles;
  }

  std::shared_ptr<const Form>
  side_angle_energy(SideAngles angles, const double strength)
  {
    return split_energy(SideAngleEnergy{std::move(angles), strength});
  }

  std::shared_ptr<const Form>
  holding_energy(SideAngles held)
  {
    return split_energy(HoldingEnergy{std::move(held)});
  }
} // namespace harmap
