#include "space/cells/knot_mesh.h"

#include "spline/patch.h"

#include <boost/pending/disjoint_sets.hpp>

namespace harmap
{
  namespace
  {
    using Sizes = std::vector<std::array<unsigned int, 2>>;

    /** For each item, the first one that it has been joined with. */
    std::vector<std::size_t>
    first_members(boost::disjoint_sets_with_storage<> &sets,
                  const std::size_t n)
    {
      std::vector<std::size_t> first_in_set(n, n), result(n);
      for (std::size_t i = 0; i < n; ++i)
        {
          std::size_t &first = first_in_set[sets.find_set(i)];
          result[i] = first = std::min(first, i);
        }
      return result;
    }

    /** Gives all edges in a chain of opposite edges the same direction. */
    std::vector<CellFrame>
    consistent_frames(const std::size_t n_patches,
                      const std::vector<Map::Interface> &interfaces)
    {
      // Item 4 * patch + 2 * direction runs forwards, the next one backwards.
      boost::disjoint_sets_with_storage<> parallel(4 * n_patches);
      for (const auto &[patches, sides, reversed] : interfaces)
        for (const bool backwards : {false, true})
          parallel.union_set(4 * patches[0] + 2 * direction_along(sides[0]) +
                               backwards,
                             4 * patches[1] + 2 * direction_along(sides[1]) +
                               (backwards != reversed));
      const auto first = first_members(parallel, 4 * n_patches);
      std::vector<CellFrame> frames(n_patches);
      for (std::size_t i = 0; i < 2 * n_patches; ++i)
        frames[i / 2].reversed[i % 2] = first[2 * i] % 2 == 1;
      return frames;
    }

    /** The grid points of all patches, before any are joined. */
    class GridPoints
    {
    public:
      explicit GridPoints(const Sizes &sizes)
        : sizes(sizes)
      {
        for (unsigned int patch = 0; patch < sizes.size(); ++patch)
          {
            starts.push_back(places.size());
            for (unsigned int j = 0; j <= sizes[patch][1]; ++j)
              for (unsigned int i = 0; i <= sizes[patch][0]; ++i)
                places.push_back({patch, {i, j}});
          }
      }

      std::size_t
      at(const unsigned int patch,
         const std::array<unsigned int, 2> index) const
      {
        return starts[patch] + index[1] * (sizes[patch][0] + 1) + index[0];
      }

      std::size_t
      on_side(const unsigned int patch,
              const unsigned int side,
              const unsigned int k) const
      {
        std::array<unsigned int, 2> index{k, k};
        index[side / 2] = side % 2 * sizes[patch][side / 2];
        return at(patch, index);
      }

      std::vector<KnotMesh::Place> places;

    private:
      const Sizes &sizes;
      std::vector<std::size_t> starts;
    };
  } // namespace

  KnotMesh::KnotMesh(const Sizes &sizes,
                     const std::vector<Map::Interface> &interfaces,
                     const std::vector<Map::Interface> &periodic)
  {
    std::vector<Map::Interface> aligned = interfaces;
    aligned.insert(aligned.end(), periodic.begin(), periodic.end());
    frames = consistent_frames(sizes.size(), aligned);

    const GridPoints grid(sizes);
    boost::disjoint_sets_with_storage<> coincident(grid.places.size());
    for (const auto &[patches, sides, reversed] : interfaces)
      {
        const unsigned int n = sizes[patches[0]][direction_along(sides[0])];
        for (unsigned int k = 0; k <= n; ++k)
          coincident.union_set(
            grid.on_side(patches[0], sides[0], k),
            grid.on_side(patches[1], sides[1], reversed ? n - k : k));
      }

    const auto first = first_members(coincident, grid.places.size());
    std::vector<unsigned int> vertex_of(first.size());
    for (std::size_t i = 0; i < first.size(); ++i)
      {
        vertex_of[i] = first[i] == i ? vertices.size() : vertex_of[first[i]];
        if (first[i] == i)
          vertices.push_back(grid.places[i]);
      }

    for (const auto &[patch, index] : grid.places)
      if (index[0] < sizes[patch][0] && index[1] < sizes[patch][1])
        {
          Cell &cell = cells.emplace_back(Cell{{patch, index}, {}});
          for (unsigned int v = 0; v < 4; ++v)
            {
              const Point corner = frames[patch].to_patch(Point(v & 1, v >> 1));
              cell.vertices[v] = vertex_of[grid.at(
                patch, {index[0] + (corner.x > 0), index[1] + (corner.y > 0)})];
            }
        }
  }
} // namespace harmap
