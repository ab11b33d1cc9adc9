#include "space/tensor/block_rows.h"

#include <algorithm>
#include <utility>

namespace harmap
{

  std::vector<Range>
  overlaps(const KnotVector &basis)
  {
    std::vector<Range> ranges(basis.n_functions());
    for (const unsigned int k : spans(basis))
      for (unsigned int i = k - basis.degree; i <= k; ++i)
        ranges[i] = {ranges[i].end == 0 ? k - basis.degree : ranges[i].begin,
                     k + 1};
    return ranges;
  }

  namespace
  {
    /** Lists the basis functions that share a cell with a given one. */
    class Neighbours
    {
    public:
      explicit Neighbours(const Space &space)
        : space(space)
        , first_place(space.n_dofs(), no_index)
      {
        for (unsigned int patch = 0; patch < space.n_patches(); ++patch)
          {
            ranges.push_back({overlaps(space.bases(patch)[0]),
                              overlaps(space.bases(patch)[1])});
            for (unsigned int i = 0; i < space.dofs(patch).size(); ++i)
              places.push_back({patch,
                                i,
                                std::exchange(first_place[space.dofs(patch)[i]],
                                              places.size())});
          }
      }

      /** Appends them in ascending order. */
      void
      append(const unsigned int dof, LargeArray<unsigned int> &list) const
      {
        const std::size_t start = list.size();
        for (unsigned int k = first_place[dof]; k != no_index;
             k = places[k].next)
          {
            const auto &[along_u, along_v] = ranges[places[k].patch];
            const unsigned int n = along_u.size();
            const Range u = along_u[places[k].index % n],
                        v = along_v[places[k].index / n];
            const unsigned int *dofs = space.dofs(places[k].patch).data();
            list.resize(list.size() + u.size() * v.size());
            unsigned int *next =
              list.data() + list.size() - u.size() * v.size();
            for (std::size_t j = v.begin; j < v.end; ++j)
              for (std::size_t i = u.begin; i < u.end; ++i)
                *next++ = dofs[j * n + i];
          }
        const auto first = list.begin() + start;
        if (std::adjacent_find(first, list.end(), std::greater_equal<>()) !=
            list.end())
          {
            std::sort(first, list.end());
            list.erase(std::unique(first, list.end()), list.end());
          }
      }

    private:
      /** A control point of a basis function, linked to its next one. */
      struct Place
      {
        unsigned int patch, index, next;
      };

      const Space &space;
      std::vector<std::array<std::vector<Range>, 2>> ranges;
      std::vector<unsigned int> first_place;
      std::vector<Place> places;
    };

    /** For each basis function, whether it shares a cell with one of a range.
     */
    std::vector<char>
    near(const Space &space, const Range range)
    {
      std::vector<char> result(space.n_dofs());
      for (unsigned int patch = 0; patch < space.n_patches(); ++patch)
        {
          const std::vector<Range> u = overlaps(space.bases(patch)[0]),
                                   v = overlaps(space.bases(patch)[1]);
          const std::vector<unsigned int> &dofs = space.dofs(patch);
          for (std::size_t j = 0, n = u.size(); j < v.size(); ++j)
            for (unsigned int i = 0, done = 0; i < n; ++i)
              if (range.contains(dofs[j * n + i]))
                for (done = std::max(done, u[i].begin); done < u[i].end; ++done)
                  for (std::size_t l = v[j].begin; l < v[j].end; ++l)
                    result[dofs[l * n + done]] = 1;
        }
      return result;
    }
  } // namespace

  BlockRows::BlockRows(const Space &space,
                       const std::vector<bool> &fixed,
                       const unsigned int block_size,
                       const Range owned,
                       const Precision precision)
    : block_size(block_size)
    , owned(owned)
    , precision(precision)
    , local_row(space.n_dofs(), no_index)
  {
    const Neighbours neighbours(space);
    const std::vector<char> kept = near(space, owned);
    const std::size_t stencil = 2 * space.degree() + 1;
    columns.reserve((std::count(kept.begin(), kept.end(), 1) + 16) * stencil *
                    stencil);
    for (unsigned int dof = 0; dof < kept.size(); ++dof)
      if (kept[dof])
        {
          local_row[dof] = rows.size();
          rows.push_back(dof);
          is_fixed.push_back(fixed[dof]);
          starts.push_back(columns.size());
          if (fixed[dof])
            columns.push_back(dof);
          else
            neighbours.append(dof, columns);
          diagonals.push_back(std::lower_bound(columns.begin() + starts.back(),
                                               columns.end(),
                                               dof) -
                              columns.begin());
        }
    starts.push_back(columns.size());
    const std::size_t size = columns.size() * block_size * block_size;
    precision == Precision::single ? rounded.resize(size) : values.resize(size);
  }

  void
  BlockRows::reset()
  {
    with_values([&](auto *blocks) {
      const std::size_t area = block_size * block_size;
      std::fill_n(blocks, area * columns.size(), 0);
      for (std::size_t row = 0; row < rows.size(); ++row)
        for (unsigned int c = 0; is_fixed[row] && c < block_size; ++c)
          blocks[area * diagonals[row] + c * block_size + c] = 1;
    });
  }
} // namespace harmap
