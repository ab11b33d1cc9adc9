#include "map/patch_graph.h"

#include "base/numbers.h"

#include <boost/pending/disjoint_sets.hpp>

#include <algorithm>

namespace harmap
{
  namespace
  {
    /** The end of a side among all patches' corners, with u running fastest. */
    std::size_t
    corner(const unsigned int patch,
           const unsigned int side,
           const unsigned int end)
    {
      return 4 * patch + (side < 2 ? side + 2 * end : 2 * (side - 2) + end);
    }
  } // namespace

  PatchGraph::PatchGraph(const std::size_t n_patches,
                         const std::vector<Map::Interface> &interfaces)
    : sides(n_patches)
  {
    for (auto &four : sides)
      four.fill({no_index, false, {}});
    boost::disjoint_sets_with_storage<> corners(4 * sides.size());
    for (const auto &[patch, side, reversed] : interfaces)
      {
        for (const unsigned int k : {0, 1})
          {
            corners.union_set(corner(patch[0], side[0], k),
                              corner(patch[1], side[1], reversed ? 1 - k : k));
            sides[patch[k]][side[k]].edge = edges.size();
          }
        sides[patch[1]][side[1]].reversed = reversed;
        edges.push_back({patch[0], side[0]});
      }

    std::vector<unsigned int> vertices(4 * sides.size(), no_index);
    for (unsigned int p = 0; p < sides.size(); ++p)
      for (unsigned int s = 0; s < 4; ++s)
        {
          if (sides[p][s].edge == no_index)
            {
              sides[p][s].edge = edges.size();
              edges.push_back({p, s});
            }
          for (const unsigned int end : {0, 1})
            {
              unsigned int &vertex =
                vertices[corners.find_set(corner(p, s, end))];
              if (vertex == no_index)
                vertex = n_vertices++;
              sides[p][s].ends[end] = vertex;
            }
        }
  }

  std::map<unsigned int, std::vector<std::array<unsigned int, 2>>>
  sides_by_boundary_id(const Map &map)
  {
    std::map<std::array<unsigned int, 2>, std::map<unsigned int, double>>
      shares;
    for (const Map::BoundarySegment &segment : map.boundary())
      shares[{segment.patch, segment.side}][segment.boundary_id] +=
        std::abs(segment.end - segment.begin);
    std::map<unsigned int, std::vector<std::array<unsigned int, 2>>> result;
    for (const auto &[side, ids] : shares)
      result[std::max_element(
               ids.begin(),
               ids.end(),
               [](const auto &a, const auto &b) { return a.second < b.second; })
               ->first]
        .push_back(side);
    return result;
  }
} // namespace harmap
