#include "space/boundary.h"

#include "base/assert.h"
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
            interpolate_side(
              space,
              patch,
              side,
              [&](const double s) { return evaluate(outline, path, s).value; },
              constraints.values);
          }
    return constraints;
  }

  void
  interpolate_side(const Space &space,
                   const unsigned int patch,
                   const unsigned int side,
                   const std::function<Point(double)> &function,
                   Vector &x)
  {
    const Curve curve =
      interpolate(space.bases(patch)[direction_along(side)], function);
    const std::vector<unsigned int> indices =
      side_indices(space.bases(patch), side);
    for (std::size_t k = 0; k < indices.size(); ++k)
      for (unsigned int c = 0; c < 2; ++c)
        x[2 * space.dofs(patch)[indices[k]] + c] = curve.points[k][c];
  }

  void
  impose(const Constraints &constraints, Vector &x)
  {
    Assert(constraints.values.size() == x.size(),
           ExcMessage("The values are a whole vector of the same space."));
    const std::size_t n = x.size() / constraints.fixed.size();
    for (std::size_t dof = 0; dof < constraints.fixed.size(); ++dof)
      if (constraints.fixed[dof])
        std::copy_n(&constraints.values[dof * n], n, &x[dof * n]);
  }

  void
  constrain_rows(const Constraints &constraints,
                 const Vector &x,
                 Vector &residual)
  {
    const std::size_t n = x.size() / constraints.fixed.size();
    for (std::size_t i = 0; i < x.size(); ++i)
      if (constraints.fixed[i / n])
        residual[i] = x[i] - constraints.values[i];
  }

  std::vector<Map::Interface>
  interfaces_of(const Topology &topology)
  {
    std::vector<Map::Interface> interfaces;
    for (unsigned int patch = 0; patch < topology.n_patches(); ++patch)
      for (unsigned int s = 0; s < 4; ++s)
        if (const Topology::Side &side = topology.side(patch, s);
            !side.at_boundary() && patch < side.neighbour)
          interfaces.push_back(
            {{patch, side.neighbour}, {s, side.neighbour_side}, side.reversed});
    return interfaces;
  }

  Map
  make_map(const Outline &outline,
           const Layout &layout,
           const Topology &topology,
           std::vector<Patch> patches,
           std::vector<std::vector<double>> weights)
  {
    std::vector<Map::BoundarySegment> segments;
    for (unsigned int patch = 0; patch < topology.n_patches(); ++patch)
      for (unsigned int s = 0; s < 4; ++s)
        {
          if (!topology.side(patch, s).at_boundary())
            continue;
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
    return {std::move(patches),
            interfaces_of(topology),
            std::move(segments),
            {std::move(weights)}};
  }
} // namespace harmap
