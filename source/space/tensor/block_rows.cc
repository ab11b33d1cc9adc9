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
      append(const unsigned int dof, std::vector<unsigned int> &list) const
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
            for (std::size_t j = v.begin; j < v.end; ++j)
              list.insert(
                list.end(), dofs + j * n + u.begin, dofs + j * n + u.end);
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
  } // namespace

  BlockRows::BlockRows(const Space &space,
                       const std::vector<bool> &fixed,
                       const unsigned int block_size,
                       const Range owned)
    : block_size(block_size)
    , owned(owned)
    , local_row(space.n_dofs(), no_index)
  {
    const Neighbours neighbours(space);
    std::vector<bool> kept(space.n_dofs());
    std::fill(kept.begin() + owned.begin, kept.begin() + owned.end, true);
    for (unsigned int dof = owned.begin;
         dof < owned.end && owned.size() < kept.size();
         ++dof)
      {
        neighbours.append(dof, columns);
        if (columns.front() < owned.begin || columns.back() >= owned.end)
          for (const unsigned int column : columns)
            kept[column] = true;
        columns.clear();
      }

    const std::size_t stencil = 2 * space.degree() + 1;
    columns.reserve((std::count(kept.begin(), kept.end(), true) + 16) *
                    stencil * stencil);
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
    values = LargeArray<double>(columns.size() * block_size * block_size);
  }

  void
  BlockRows::reset()
  {
    std::fill(block(0), block(columns.size()), 0.);
    for (std::size_t row = 0; row < rows.size(); ++row)
      for (unsigned int c = 0; is_fixed[row] && c < block_size; ++c)
        block(diagonals[row])[c * block_size + c] = 1;
  }
} // namespace harmap
