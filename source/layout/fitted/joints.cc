#include "layout/fitted/joints.h"

#include "layout/boundary_path.h"
#include "layout/topology.h"
#include "layout/weighted_paths.h"
#include "spline/patch.h"

#include <algorithm>

namespace harmap::meshing
{
  namespace
  {
    /** How far a joint may shift, as a share of the pieces beside it and of the
     * depth of its patch. */
    constexpr double share_of_piece = 0.3, share_of_depth = 0.15;

    /** A boundary edge at the end of a chain. */
    struct End
    {
      unsigned int edge;
      /** Whether it runs against the chain's parameter. */
      bool is_reversed;
      /** The depth of its patch over its own chord. */
      double depth;
    };

    /** For each joint of a path, how far it may shift. */
    std::vector<double>
    leeway(const std::vector<double> &joints, const double depth)
    {
      std::vector<double> result(joints.size());
      for (std::size_t k = 1; k + 1 < joints.size(); ++k)
        result[k] = std::min({share_of_depth * depth,
                              share_of_piece * (joints[k] - joints[k - 1]),
                              share_of_piece * (joints[k + 1] - joints[k])});
      return result;
    }

    std::size_t
    nearest(const std::vector<double> &joints, const double t)
    {
      const std::size_t k =
        std::lower_bound(joints.begin() + 1, joints.end() - 1, t) -
        joints.begin();
      return t - joints[k - 1] < joints[k] - t ? k - 1 : k;
    }

    void
    align(Layout &layout, const std::vector<End> &ends)
    {
      std::array<BoundaryPath, 2> paths;
      for (unsigned int e = 0; e < 2; ++e)
        {
          const BoundaryPath &path = layout.boundary[ends[e].edge].path;
          paths[e] = ends[e].is_reversed ? reversed(path) : path;
        }
      const std::vector<double> a = paths[0].joints, b = paths[1].joints,
                                room_a = leeway(a, ends[0].depth),
                                room_b = leeway(b, ends[1].depth);
      for (std::size_t i = 1; i + 1 < a.size(); ++i)
        if (const std::size_t j = nearest(b, a[i]);
            room_b[j] > 0 && nearest(a, b[j]) == i &&
            std::abs(b[j] - a[i]) < room_a[i] + room_b[j])
          paths[0].joints[i] = paths[1].joints[j] =
            a[i] + (b[j] - a[i]) * room_a[i] / (room_a[i] + room_b[j]);
      for (unsigned int e = 0; e < 2; ++e)
        layout.boundary[ends[e].edge].path =
          ends[e].is_reversed ? reversed(paths[e]) : paths[e];
    }
  } // namespace

  void
  align_joints(const Outline &outline, Layout &layout, const Arcs arcs)
  {
    for (Layout::BoundaryEdge &edge : layout.boundary)
      edge.path = cut_at_kinks(outline, edge.path, arcs);

    const Topology topology(layout);
    std::vector<std::vector<End>> chains(topology.n_chains());
    for (unsigned int patch = 0; patch < topology.n_patches(); ++patch)
      for (unsigned int side = 0; side < 4; ++side)
        if (topology.side(patch, side).at_boundary())
          {
            const auto chord = [&](const unsigned int s) {
              const auto [from, to] = topology.ends(patch, s);
              return norm(layout.vertices[to] - layout.vertices[from]);
            };
            const unsigned int along = direction_along(side);
            const Topology::Strand strand = topology.strand(patch, along);
            chains[strand.chain].push_back(
              {topology.side(patch, side).boundary_edge,
               strand.reversed == runs_counter_clockwise(side),
               std::min(chord(2 * along), chord(2 * along + 1)) / chord(side)});
          }
    for (const std::vector<End> &ends : chains)
      if (ends.size() == 2)
        align(layout, ends);
  }
} // namespace harmap::meshing
