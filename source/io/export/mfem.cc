#include "base/text.h"
#include "io/export/writers.h"
#include "map/patch_graph.h"
#include "spline/patch.h"

#include <harmap/exceptions.h>

#include <boost/pending/disjoint_sets.hpp>

#include <algorithm>
#include <set>

namespace harmap
{
  namespace
  {
    /** MFEM wants one directed knot vector for each chain of opposite edges. */
    struct Chains
    {
      struct Strand
      {
        std::size_t chain;
        bool reversed;
      };

      explicit Chains(const Map &map)
      {
        // Member 4 p + 2 d + r is direction d of patch p, reversed if r is 1.
        boost::disjoint_sets_with_storage<> sets(4 * map.patches().size());
        for (const auto &[patch, side, reversed] : map.interfaces())
          for (const unsigned int r : {0, 1})
            sets.union_set(4 * patch[0] + 2 * direction_along(side[0]) + r,
                           4 * patch[1] + 2 * direction_along(side[1]) +
                             (r ^ reversed));
        std::map<std::size_t, Strand> known;
        for (std::size_t k = 0; k < 2 * map.patches().size(); ++k)
          {
            if (known.emplace(sets.find_set(2 * k), Strand{bases.size(), false})
                  .second)
              {
                known.emplace(sets.find_set(2 * k + 1),
                              Strand{bases.size(), true});
                bases.push_back(map.patches()[k / 2].bases[k % 2]);
              }
            strands.push_back(known[sets.find_set(2 * k)]);
          }
      }

      std::vector<KnotVector> bases;
      /** Entry 2 p + d is for direction d of patch p. */
      std::vector<Strand> strands;
    };

    /** A patch turned by right angles until both directions follow their
     * chains.
     */
    class TurnedPatch
    {
    public:
      TurnedPatch(const Chains &chains, const std::size_t patch)
        : u(chains.strands[2 * patch])
        , v(chains.strands[2 * patch + 1])
      {}

      /** The chain along the turned patch's first or second direction. */
      std::size_t
      chain(const unsigned int direction) const
      {
        return (direction == 1) != swaps() ? v.chain : u.chain;
      }

      /** The place in the original, an m by n grid, of the turned one's (i, j).
       */
      std::array<std::size_t, 2>
      original(std::size_t i,
               std::size_t j,
               const std::size_t m,
               const std::size_t n) const
      {
        if (swaps())
          std::swap(i, j);
        return {u.reversed ? m - 1 - i : i, v.reversed ? n - 1 - j : j};
      }

    private:
      /** Reversing one direction mirrors the patch; swapping them undoes that.
       */
      bool
      swaps() const
      {
        return u.reversed != v.reversed;
      }

      Chains::Strand u, v;
    };

    std::string
    elements(const PatchGraph &graph, const Chains &chains)
    {
      std::string text = concat("\nelements\n", graph.sides.size(), '\n');
      for (std::size_t p = 0; p < graph.sides.size(); ++p)
        {
          text += "1 3";
          for (const auto &[a, b] : {std::pair(0, 0), {1, 0}, {1, 1}, {0, 1}})
            {
              const auto [i, j] = TurnedPatch(chains, p).original(a, b, 2, 2);
              text += concat(' ', graph.sides[p][i].ends[j]);
            }
          text += '\n';
        }
      return text;
    }

    std::string
    boundary(const Map &map, const PatchGraph &graph)
    {
      std::string text;
      std::size_t n = 0;
      for (const auto &[id, sides] : sides_by_boundary_id(map))
        for (const auto [patch, side] : sides)
          {
            const auto &ends = graph.sides[patch][side].ends;
            const bool forwards = runs_counter_clockwise(side);
            text +=
              concat(id + 1, " 1 ", ends[!forwards], ' ', ends[forwards], '\n');
            ++n;
          }
      return concat("\nboundary\n", n, '\n', text);
    }

    std::string
    edges(const PatchGraph &graph, const Chains &chains)
    {
      std::string text = concat("\nedges\n", graph.edges.size(), '\n');
      std::set<std::pair<unsigned int, unsigned int>> pairs;
      for (const auto [patch, side] : graph.edges)
        {
          const auto [chain, reversed] =
            chains.strands[2 * patch + direction_along(side)];
          const auto &ends = graph.sides[patch][side].ends;
          if (ends[0] == ends[1] ||
              !pairs.insert(std::minmax(ends[0], ends[1])).second)
            throw InputError(
              concat("Output/Export: MFEM knows an edge only by its two "
                     "vertices, and those "
                     "of side ",
                     side,
                     " of patch ",
                     patch,
                     " do not tell it apart. Use a layout with more patches."));
          text +=
            concat(chain, ' ', ends[reversed], ' ', ends[!reversed], '\n');
        }
      return text;
    }

    std::string
    patch_record(const Patch &patch,
                 const TurnedPatch &turned,
                 const Chains &chains)
    {
      const KnotVector &first = chains.bases[turned.chain(0)],
                       &second = chains.bases[turned.chain(1)];
      std::string text = "\nknotvectors\n2\n";
      for (const KnotVector *basis : {&first, &second})
        text += concat(basis->degree, ' ', basis->n_functions(), ' ') +
                number_line(basis->knots);
      text += "\ndimension\n2\n\ncontrolpoints\n";
      const std::size_t m = patch.bases[0].n_functions(),
                        n = patch.bases[1].n_functions();
      for (std::size_t b = 0; b < second.n_functions(); ++b)
        for (std::size_t a = 0; a < first.n_functions(); ++a)
          {
            const auto [i, j] = turned.original(a, b, m, n);
            const Point point = patch.points[j * m + i];
            text += number_line({point.x, point.y, 1});
          }
      return text;
    }
  } // namespace

  std::string
  mfem_text(const Map &map, const ExportParameters &)
  {
    const PatchGraph graph(map);
    const Chains chains(map);
    std::string text =
      "MFEM NURBS mesh v1.0\n\ndimension\n2\n" + elements(graph, chains) +
      boundary(map, graph) + edges(graph, chains) +
      concat("\nvertices\n", graph.n_vertices, "\n\npatches\n");
    for (std::size_t p = 0; p < map.patches().size(); ++p)
      text += patch_record(map.patches()[p], {chains, p}, chains);
    return text;
  }
} // namespace harmap
