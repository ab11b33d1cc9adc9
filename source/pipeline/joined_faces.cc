#include "pipeline/joined_faces.h"

#include "base/assert.h"
#include "geometry/box_tree.h"
#include "outline/partition.h"
#include "spline/patch.h"

#include <boost/pending/disjoint_sets.hpp>

namespace harmap
{
  namespace
  {
    using Kind = Partition::Seam::Kind;

    /** Each face has computed the points on its sides by itself, with its own
     * round-off. This makes them the same to the last bit. */
    void
    weld(const std::vector<Map::Interface> &pairs,
         std::vector<Patch> &patches,
         std::vector<std::vector<double>> &weights)
    {
      std::map<std::pair<unsigned int, unsigned int>, std::size_t> numbers;
      std::vector<std::array<std::size_t, 2>> ties;
      const auto number = [&](const unsigned int patch,
                              const unsigned int index) {
        return numbers.emplace(std::pair(patch, index), numbers.size())
          .first->second;
      };
      for (const auto &[patch, side, reversed] : pairs)
        {
          const std::vector<unsigned int> a = side_indices(
                                            patches[patch[0]].bases, side[0]),
                                          b = side_indices(
                                            patches[patch[1]].bases, side[1]);
          for (std::size_t k = 0; k < a.size(); ++k)
            ties.push_back(
              {number(patch[0], a[k]),
               number(patch[1], b[reversed ? b.size() - 1 - k : k])});
        }
      boost::disjoint_sets_with_storage<> same(numbers.size());
      for (const auto &[a, b] : ties)
        same.union_set(a, b);

      std::map<std::size_t, std::pair<unsigned int, unsigned int>> firsts;
      for (const auto &[place, n] : numbers)
        {
          const auto [patch, index] =
            firsts.emplace(same.find_set(n), place).first->second;
          Point &point = patches[place.first].points[place.second];
          Assert(norm(point - patches[patch].points[index]) <=
                   1e-7 *
                     (norm(point) + box_around(patches[patch].points).size()),
                 ExcMessage("No stage moves the sides of a seam apart."));
          point = patches[patch].points[index];
          if (!weights.empty())
            weights[place.first][place.second] = weights[patch][index];
        }
    }
  } // namespace

  Map
  with_joined_faces(const Task &task, const Solution &solution, Map map)
  {
    const Partition *partition = task.outline.partition();
    if (partition == nullptr)
      return map;
    const Layout &layout = *solution.layout;
    const Topology &topology = solution.space.topology();
    Map::Features features = map.features();
    features.material_names = partition->material_names;
    features.materials = layout.materials;
    features.motions = task.motions;

    std::vector<std::array<unsigned int, 2>> sides(layout.boundary.size());
    for (unsigned int patch = 0; patch < topology.n_patches(); ++patch)
      for (unsigned int s = 0; s < 4; ++s)
        if (topology.side(patch, s).at_boundary())
          sides[topology.side(patch, s).boundary_edge] = {patch, s};

    // The segments of an inner line's first side are kept as that line.
    std::vector<Map::BoundarySegment> boundary, unused;
    std::vector<std::vector<Map::BoundarySegment> *> lists(
      layout.boundary.size(), &boundary);
    std::vector<Map::Interface> interfaces = map.interfaces();
    for (const auto &[edges, number] : layout.seams)
      {
        const auto [patch, s] = sides[edges[0]];
        const Topology::Side &side = topology.side(patch, s);
        const Map::Interface pair{
          {patch, side.twin}, {s, side.twin_side}, side.reversed};
        const Partition::Seam &seam = partition->seams[number];
        if (seam.kind == Kind::periodic)
          features.periodic_pairs.push_back({pair, seam.motion});
        else if (seam.kind == Kind::crack)
          features.cracks.push_back(pair);
        else
          {
            interfaces.push_back(pair);
            lists[edges[0]] = &features.inner_lines;
            lists[edges[1]] = &unused;
          }
      }
    for (const Map::BoundarySegment &segment : map.boundary())
      lists[topology.side(segment.patch, segment.side).boundary_edge]
        ->push_back(segment);

    std::vector<Patch> patches = map.patches();
    std::vector<Map::Interface> touching = interfaces;
    touching.insert(
      touching.end(), features.cracks.begin(), features.cracks.end());
    weld(touching, patches, features.weights);
    return {std::move(patches),
            std::move(interfaces),
            std::move(boundary),
            std::move(features)};
  }
} // namespace harmap
