#include "layout/fitted/joints.h"

#include "layout/boundary_path.h"
#include "layout/exact/weighted_paths.h"
#include "layout/topology.h"
#include "spline/patch.h"

#include <algorithm>

namespace harmap::meshing
{
  namespace
  {
    /** How far a joint may shift, as a share of the pieces beside it and of the
     * depth of its patch. */
    constexpr double share_of_piece = 0.3, share_of_depth = 0.15;

    /** A boundary edge of a chain: at its end, or the first of a seam. */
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

    /** The joints of the first two paths meet halfway, and those of any further
     * one go to a joint that is there. */
    void
    align(Layout &layout, const std::vector<End> &ends)
    {
      std::vector<BoundaryPath> paths;
      for (const End &end : ends)
        {
          const BoundaryPath &path = layout.boundary[end.edge].path;
          paths.push_back(end.is_reversed ? reversed(path) : path);
        }
      std::vector<double> settled = paths[0].joints;
      for (std::size_t e = 1; e < paths.size(); ++e)
        {
          const std::vector<double> a = settled, b = paths[e].joints,
                                    room_a = e == 1 ?
                                               leeway(a, ends[0].depth) :
                                               std::vector<double>(a.size()),
                                    room_b = leeway(b, ends[e].depth);
          for (std::size_t i = 1; i + 1 < a.size(); ++i)
            if (const std::size_t j = nearest(b, a[i]);
                room_b[j] > 0 && nearest(a, b[j]) == i &&
                std::abs(b[j] - a[i]) < room_a[i] + room_b[j])
              settled[i] = paths[e].joints[j] =
                a[i] + (b[j] - a[i]) * room_a[i] / (room_a[i] + room_b[j]);
          if (e == 1)
            paths[0].joints = settled;
          settled.insert(
            settled.end(), paths[e].joints.begin(), paths[e].joints.end());
          std::sort(settled.begin(), settled.end());
          settled.erase(std::unique(settled.begin(), settled.end()),
                        settled.end());
        }
      for (std::size_t e = 0; e < ends.size(); ++e)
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
    const auto depth = [&](const unsigned int patch, const unsigned int side) {
      const auto chord = [&](const unsigned int s) {
        const auto [from, to] = topology.ends(patch, s);
        return norm(layout.vertices[to] - layout.vertices[from]);
      };
      const unsigned int along = direction_along(side);
      return std::min(chord(2 * along), chord(2 * along + 1)) / chord(side);
    };
    std::vector<bool> is_free(layout.boundary.size());
    for (std::size_t e = 0; e < is_free.size(); ++e)
      is_free[e] = layout.boundary[e].path.pieces.size() > 1;
    for (const Layout::Seam &seam : layout.seams)
      is_free[seam.edges[1]] = false;

    std::vector<std::vector<End>> chains(topology.n_chains());
    for (unsigned int patch = 0; patch < topology.n_patches(); ++patch)
      for (unsigned int s = 0; s < 4; ++s)
        if (const Topology::Side &side = topology.side(patch, s);
            side.at_boundary() && is_free[side.boundary_edge])
          {
            const Topology::Strand strand =
              topology.strand(patch, direction_along(s));
            chains[strand.chain].push_back(
              {side.boundary_edge,
               strand.reversed == runs_counter_clockwise(s),
               std::min(depth(patch, s),
                        side.twin == no_index ?
                          HUGE_VAL :
                          depth(side.twin, side.twin_side))});
          }
    for (const std::vector<End> &ends : chains)
      if (ends.size() > 1)
        align(layout, ends);
  }
} // namespace harmap::meshing
