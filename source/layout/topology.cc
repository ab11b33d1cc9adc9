#include "layout/topology.h"

#include "base/assert.h"
#include "spline/patch.h"

#include <map>
#include <stdexcept>

namespace harmap
{
  Topology::Topology(const Layout &layout)
    : quadrilaterals(layout.quadrilaterals)
    , sides(quadrilaterals.size())
    , strands(quadrilaterals.size())
  {
    // Every side as an edge with its patch on the left.
    using Pair = std::pair<unsigned int, unsigned int>;
    std::map<Pair, Pair> owners;
    for (unsigned int patch = 0; patch < n_patches(); ++patch)
      for (unsigned int s = 0; s < 4; ++s)
        {
          const auto [a, b] = ends(patch, s);
          if (!owners
                 .emplace(runs_counter_clockwise(s) ? Pair(a, b) : Pair(b, a),
                          Pair(patch, s))
                 .second)
            throw std::logic_error("Two patches of a layout overlap.");
        }
    for (unsigned int e = 0; e < layout.boundary.size(); ++e)
      {
        const auto [patch, s] =
          owners.at({layout.boundary[e].from, layout.boundary[e].to});
        sides[patch][s].boundary_edge = e;
      }
    for (const Layout::Seam &seam : layout.seams)
      for (const unsigned int k : {0, 1})
        {
          const Layout::BoundaryEdge &own = layout.boundary[seam.edges[k]],
                                     &other =
                                       layout.boundary[seam.edges[1 - k]];
          const auto [patch, s] = owners.at({own.from, own.to});
          Side &side = sides[patch][s];
          std::tie(side.twin, side.twin_side) =
            owners.at({other.from, other.to});
          side.reversed =
            runs_counter_clockwise(s) == runs_counter_clockwise(side.twin_side);
        }
    for (const auto &[edge, owner] : owners)
      {
        Side &side = sides[owner.first][owner.second];
        if (side.boundary_edge != no_index)
          continue;
        const auto [patch, s] = owners.at({edge.second, edge.first});
        side = {patch,
                s,
                runs_counter_clockwise(s) ==
                  runs_counter_clockwise(owner.second),
                no_index};
      }
    for (unsigned int patch = 0; patch < n_patches(); ++patch)
      for (unsigned int direction = 0; direction < 2; ++direction)
        if (strands[patch][direction].chain == no_index)
          trace_chain(patch, direction);
  }

  std::array<unsigned int, 2>
  Topology::ends(const unsigned int patch, const unsigned int side) const
  {
    constexpr unsigned int corner[4][2] = {{0, 3}, {1, 2}, {0, 1}, {3, 2}};
    return {quadrilaterals[patch][corner[side][0]],
            quadrilaterals[patch][corner[side][1]]};
  }

  void
  Topology::trace_chain(const unsigned int patch, const unsigned int direction)
  {
    strands[patch][direction] = {chain_count, false};
    std::vector<std::array<unsigned int, 2>> open{{patch, direction}};
    while (!open.empty())
      {
        const auto [p, d] = open.back();
        open.pop_back();
        for (const unsigned int s : {2 - 2 * d, 3 - 2 * d})
          {
            const Side &side = sides[p][s];
            const auto [next, entry] =
              side.at_boundary() ?
                std::pair(side.twin, side.twin_side) :
                std::pair(side.neighbour, side.neighbour_side);
            if (next == no_index)
              continue;
            const unsigned int along = direction_along(entry);
            Assert(strands[next][along].chain == no_index ||
                     strands[next][along].chain == chain_count,
                   ExcMessage("A patch direction lies in one chain only."));
            if (strands[next][along].chain != no_index)
              continue;
            strands[next][along] = {chain_count,
                                    strands[p][d].reversed != side.reversed};
            open.push_back({next, along});
          }
      }
    ++chain_count;
  }
} // namespace harmap
