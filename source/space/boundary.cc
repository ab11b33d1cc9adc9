#include "space/boundary.h"

#include "layout/boundary_path.h"
#include "layout/chain_knots.h"
#include "spline/interpolation.h"
#include "spline/patch.h"

#include <algorithm>
#include <utility>

namespace harmap
{
  namespace
  {
    double
    nearest_knot(const KnotVector &basis, const double t)
    {
      const unsigned int k = find_span(basis, t);
      return t - basis.knots[k] < basis.knots[k + 1] - t ? basis.knots[k] :
                                                           basis.knots[k + 1];
    }
  } // namespace

  Constraints
  boundary_constraints(const Outline &outline,
                       const Layout &layout,
                       const Space &space)
  {
    Constraints constraints{space.on_boundary(), Vector(2 * space.n_dofs())};
    for (unsigned int patch = 0; patch < space.n_patches(); ++patch)
      for (unsigned int side = 0; side < 4; ++side)
        if (space.topology().side(patch, side).at_boundary())
          {
            const BoundaryPath path =
              side_path(layout, space.topology(), patch, side);
            const Curve curve = interpolate(
              space.bases(patch)[direction_along(side)],
              [&](const double s) { return evaluate(outline, path, s).value; });
            const std::vector<unsigned int> indices =
              side_indices(space.bases(patch), side);
            for (std::size_t k = 0; k < indices.size(); ++k)
              for (unsigned int c = 0; c < 2; ++c)
                constraints.values[2 * space.dofs(patch)[indices[k]] + c] =
                  curve.points[k][c];
          }
    return constraints;
  }

  void
  impose(const Constraints &constraints, Vector &x)
  {
    const std::size_t n = x.size() / constraints.fixed.size();
    for (std::size_t dof = 0; dof < constraints.fixed.size(); ++dof)
      if (constraints.fixed[dof])
        std::copy_n(&constraints.values[dof * n], n, &x[dof * n]);
  }

  Map
  make_map(const Outline &outline,
           const Layout &layout,
           const Topology &topology,
           std::vector<Patch> patches)
  {
    std::vector<Map::Interface> interfaces;
    std::vector<Map::BoundarySegment> segments;
    for (unsigned int patch = 0; patch < topology.n_patches(); ++patch)
      for (unsigned int s = 0; s < 4; ++s)
        {
          const Topology::Side &side = topology.side(patch, s);
          if (!side.at_boundary())
            {
              if (patch < side.neighbour)
                interfaces.push_back({{patch, side.neighbour},
                                      {s, side.neighbour_side},
                                      side.reversed});
              continue;
            }
          const BoundaryPath path = side_path(layout, topology, patch, s);
          const KnotVector &basis = patches[patch].bases[direction_along(s)];
          double begin = 0;
          for (std::size_t k = 0; k < path.pieces.size(); ++k)
            {
              const auto id = [&](const std::size_t piece) {
                return outline.curves()[path.pieces[piece].curve].boundary_id;
              };
              const double end = nearest_knot(basis, path.joints[k + 1]);
              if (end > begin &&
                  (k + 1 == path.pieces.size() || id(k + 1) != id(k)))
                segments.push_back(
                  {patch, s, std::exchange(begin, end), end, id(k)});
            }
        }
    return {std::move(patches), std::move(interfaces), std::move(segments)};
  }
} // namespace harmap
