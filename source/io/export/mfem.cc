#include "base/text.h"
#include "io/export/patch_chains.h"
#include "io/export/writers.h"
#include "map/patch_graph.h"
#include "map/weighted_patches.h"

#include <algorithm>
#include <numeric>

namespace harmap
{
  namespace
  {
    /** Orders of the chains that are tried before the patches are quartered. */
    constexpr unsigned int most_attempts = 100;

    /** For each vertex, those that an edge leads to. */
    using Arrows = std::vector<std::vector<unsigned int>>;

    /** Numbers for the vertices that rise along all arrows; none for a cycle.
     */
    std::optional<std::vector<unsigned int>>
    rising_numbers(const Arrows &arrows)
    {
      std::vector<unsigned int> n_incoming(arrows.size()), order,
        numbers(arrows.size());
      for (const auto &targets : arrows)
        for (const unsigned int v : targets)
          ++n_incoming[v];
      for (unsigned int v = 0; v < arrows.size(); ++v)
        if (n_incoming[v] == 0)
          order.push_back(v);
      for (std::size_t k = 0; k < order.size(); ++k)
        {
          numbers[order[k]] = k;
          for (const unsigned int v : arrows[order[k]])
            if (--n_incoming[v] == 0)
              order.push_back(v);
        }
      return order.size() == arrows.size() ? std::optional(numbers) :
                                             std::nullopt;
    }

    /** Adds the edges of a chain, unless they close a cycle. */
    bool
    add_chain(const PatchGraph &graph,
              const PatchChains &chains,
              const std::size_t chain,
              Arrows &arrows)
    {
      Arrows more = arrows;
      for (const auto [patch, side] : graph.edges)
        if (const auto &strand =
              chains.strands[2 * patch + direction_along(side)];
            strand.chain == chain)
          {
            const auto &ends = graph.sides[patch][side].ends;
            more[ends[strand.reversed]].push_back(ends[!strand.reversed]);
          }
      if (!rising_numbers(more))
        return false;
      arrows = std::move(more);
      return true;
    }

    /**
     * Directs the chains and numbers the vertices anew, so that every knot
     * vector runs from an edge's lower vertex to its higher one. MFEM reverses
     * the knots of other edges, 4.8 and 4.9 each in its own way. False if that
     * fails.
     */
    bool
    make_edges_rise(PatchGraph &graph, PatchChains &chains)
    {
      // In a quartered map, all edges then lead to the middle of a former
      // patch, so that it never fails.
      for (std::size_t k = 0; k < chains.strands.size(); ++k)
        if (chains.strands[k].reversed != ((k / 2 >> k % 2 & 1) != 0))
          chains.reverse(chains.strands[k].chain);

      std::vector<std::size_t> order(chains.bases.size());
      std::iota(order.begin(), order.end(), 0);
      for (unsigned int attempt = 0; attempt < most_attempts; ++attempt)
        {
          Arrows arrows(graph.n_vertices);
          const auto stuck = std::find_if(
            order.begin(), order.end(), [&](const std::size_t chain) {
              if (add_chain(graph, chains, chain, arrows))
                return false;
              chains.reverse(chain);
              return !add_chain(graph, chains, chain, arrows);
            });
          if (stuck != order.end())
            {
              std::rotate(order.begin(), stuck, stuck + 1);
              continue;
            }
          const std::vector<unsigned int> numbers =
            rising_numbers(arrows).value();
          for (auto &sides : graph.sides)
            for (PatchGraph::Side &side : sides)
              side.ends = {numbers[side.ends[0]], numbers[side.ends[1]]};
          return true;
        }
      return false;
    }

    /** A patch turned by right angles until both directions follow their
     * chains.
     */
    class TurnedPatch
    {
    public:
      TurnedPatch(const PatchChains &chains, const std::size_t patch)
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

      PatchChains::Strand u, v;
    };

    std::string
    elements(const Map &map, const PatchGraph &graph, const PatchChains &chains)
    {
      std::string text = concat("\nelements\n", graph.sides.size(), '\n');
      for (std::size_t p = 0; p < graph.sides.size(); ++p)
        {
          text += concat(material_of(map, p) + 1, " 3");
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
    edges(const PatchGraph &graph, const PatchChains &chains)
    {
      std::string text = concat("\nedges\n", graph.edges.size(), '\n');
      for (const auto [patch, side] : graph.edges)
        {
          const auto [chain, reversed] =
            chains.strands[2 * patch + direction_along(side)];
          const auto [from, to] = graph.sides[patch][side].ends;
          text += concat(
            chain, ' ', reversed ? to : from, ' ', reversed ? from : to, '\n');
        }
      return text;
    }

    std::string
    patch_record(const WeightedPatch &nurbs,
                 const TurnedPatch &turned,
                 const PatchChains &chains)
    {
      const Patch &patch = nurbs.patch;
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
            const double w = nurbs.weight(j * m + i);
            const Point point = w * patch.points[j * m + i];
            text += number_line({point.x, point.y, w});
          }
      return text;
    }
  } // namespace

  std::string
  mfem_text(const Map &given, const ExportParameters &)
  {
    Map map = with_plain_edges(given);
    PatchGraph graph(map);
    PatchChains chains(map);
    while (!make_edges_rise(graph, chains))
      {
        map = quartered(map);
        graph = PatchGraph(map);
        chains = PatchChains(map);
      }
    std::string text =
      "MFEM NURBS mesh v1.0\n\ndimension\n2\n" + elements(map, graph, chains) +
      boundary(map, graph) + edges(graph, chains) +
      concat("\nvertices\n", graph.n_vertices, "\n\npatches\n");
    for (std::size_t p = 0; p < map.patches().size(); ++p)
      text += patch_record(weighted_patch(map, p), {chains, p}, chains);
    return text;
  }
} // namespace harmap
