#include "io/export/patch_chains.h"

#include "map/patch_graph.h"
#include "map/weighted_patches.h"

#include <boost/pending/disjoint_sets.hpp>

#include <algorithm>
#include <set>

namespace harmap
{
  namespace
  {
    /** Between a knot and the mirror image of its twin. */
    constexpr double knot_tolerance = 1e-12;

    /** The knot that is nearest to t, or t itself if none is within reach. */
    double
    snapped(const KnotVector &basis, const double t, const double reach)
    {
      const double nearest =
        *std::min_element(basis.knots.begin(),
                          basis.knots.end(),
                          [&](const double a, const double b) {
                            return std::abs(a - t) < std::abs(b - t);
                          });
      return std::abs(nearest - t) < reach ? nearest : t;
    }

    /** Entry 2 p + d has the ends of the pieces along direction d of patch p.
     */
    using Cuts = std::vector<std::vector<double>>;

    Cuts
    on_patches(const Map &map,
               const PatchChains &chains,
               const std::vector<std::set<double>> &of_chain)
    {
      Cuts cuts(chains.strands.size());
      for (std::size_t k = 0; k < cuts.size(); ++k)
        {
          const auto [chain, reversed] = chains.strands[k];
          for (const double t : of_chain[chain])
            cuts[k].push_back(snapped(map.patches()[k / 2].bases[k % 2],
                                      reversed ? 1 - t : t,
                                      knot_tolerance));
          std::sort(cuts[k].begin(), cuts[k].end());
          cuts[k].erase(std::unique(cuts[k].begin(),
                                    cuts[k].end(),
                                    [](const double a, const double b) {
                                      return b - a < knot_tolerance;
                                    }),
                        cuts[k].end());
        }
      return cuts;
    }

    Cuts
    find_cuts(const Map &map)
    {
      const PatchChains chains(map);
      std::vector<std::set<double>> of_chain(chains.bases.size(), {0., 1.});
      const auto cut = [&](const unsigned int patch,
                           const unsigned int side,
                           const double t,
                           const double reach) {
        const auto [chain, reversed] =
          chains.strands[2 * patch + direction_along(side)];
        of_chain[chain].insert(
          snapped(chains.bases[chain], reversed ? 1 - t : t, reach));
      };
      std::set<std::tuple<unsigned int, unsigned int, double, unsigned int>>
        ends;
      for (const auto &[patch, side, begin, end, id] : map.boundary())
        ends.emplace(patch, side, end, id);
      for (const auto &[patch, side, begin, end, id] : map.boundary())
        if (ends.count({patch, side, begin, id}) == 0)
          cut(patch, side, begin, knot_tolerance);

      // Three pieces serve a closed edge too. Cuts at knots add no short spans.
      const PatchGraph graph(map);
      std::set<std::pair<unsigned int, unsigned int>> joined;
      for (const auto [patch, side] : graph.edges)
        if (const auto [a, b] = graph.sides[patch][side].ends;
            a == b || !joined.insert(std::minmax(a, b)).second)
          for (const double t : {1. / 3, 2. / 3})
            cut(patch, side, t, 1. / 7);

      return on_patches(map, chains, of_chain);
    }

    /** The part of a patch between two corners, on the unit square. */
    NurbsPatch
    piece_of(const WeightedPatch &whole, const Point lower, const Point upper)
    {
      if (upper - lower == Point(1, 1))
        return {whole.patch, whole.weights};
      std::array<KnotVector, 2> bases = whole.patch.bases;
      for (const unsigned int d : {0, 1})
        {
          std::vector<double> &t = bases[d].knots;
          t.erase(std::lower_bound(t.begin(), t.end(), upper[d]), t.end());
          t.erase(t.begin(), std::upper_bound(t.begin(), t.end(), lower[d]));
          t.insert(t.begin(), bases[d].degree + 1, lower[d]);
          t.insert(t.end(), bases[d].degree + 1, upper[d]);
        }
      NurbsPatch piece = refined(whole, bases);
      for (const unsigned int d : {0, 1})
        for (double &t : piece.patch.bases[d].knots)
          t = (t - lower[d]) / (upper[d] - lower[d]);
      return piece;
    }

    Map
    cut_along(const Map &map, const Cuts &cuts)
    {
      std::vector<Patch> patches;
      std::vector<Map::Interface> interfaces;
      Map::Features features;
      features.material_names = map.features().material_names;
      // Entry 4 p + s has the pieces along side s of patch p.
      std::vector<std::vector<unsigned int>> along(4 * map.patches().size());
      for (unsigned int p = 0; p < map.patches().size(); ++p)
        {
          const std::vector<double> &u = cuts[2 * p], &v = cuts[2 * p + 1];
          const unsigned int m = u.size() - 1, n = v.size() - 1;
          for (unsigned int j = 0; j < n; ++j)
            for (unsigned int i = 0; i < m; ++i)
              {
                const unsigned int k = patches.size();
                auto [patch, weights] = piece_of(
                  weighted_patch(map, p), {u[i], v[j]}, {u[i + 1], v[j + 1]});
                patches.push_back(std::move(patch));
                if (!map.features().weights.empty())
                  features.weights.push_back(std::move(weights));
                if (!map.features().materials.empty())
                  features.materials.push_back(map.features().materials[p]);
                if (i > 0)
                  interfaces.push_back({{k - 1, k}, {1, 0}, false});
                if (j > 0)
                  interfaces.push_back({{k - m, k}, {3, 2}, false});
                const std::array is_on{i == 0, i + 1 == m, j == 0, j + 1 == n};
                for (unsigned int side = 0; side < 4; ++side)
                  if (is_on[side])
                    along[4 * p + side].push_back(k);
              }
        }

      for (const auto &[pair, sides, reversed] : map.interfaces())
        {
          const auto &a = along[4 * pair[0] + sides[0]],
                     &b = along[4 * pair[1] + sides[1]];
          for (std::size_t i = 0; i < a.size(); ++i)
            interfaces.push_back(
              {{a[i], b.at(reversed ? a.size() - 1 - i : i)}, sides, reversed});
        }
      std::vector<Map::BoundarySegment> boundary;
      for (const auto &[patch, side, begin, end, id] : map.boundary())
        {
          const std::vector<double> &t =
            cuts[2 * patch + direction_along(side)];
          for (std::size_t i = 0; i + 1 < t.size(); ++i)
            if (const double middle = (t[i] + t[i + 1]) / 2;
                begin <= middle && middle < end)
              boundary.push_back({along[4 * patch + side][i], side, 0, 1, id});
        }
      return {std::move(patches),
              std::move(interfaces),
              std::move(boundary),
              std::move(features)};
    }
  } // namespace

  PatchChains::PatchChains(const Map &map)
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
            known.emplace(sets.find_set(2 * k + 1), Strand{bases.size(), true});
            bases.push_back(map.patches()[k / 2].bases[k % 2]);
          }
        strands.push_back(known[sets.find_set(2 * k)]);
      }
  }

  void
  PatchChains::reverse(const std::size_t chain)
  {
    bases[chain] = reversed(bases[chain]);
    for (Strand &strand : strands)
      strand.reversed ^= strand.chain == chain;
  }

  Map
  with_plain_edges(const Map &map)
  {
    return cut_along(map, find_cuts(map));
  }

  Map
  quartered(const Map &map)
  {
    const PatchChains chains(map);
    std::vector<std::set<double>> of_chain;
    for (const KnotVector &basis : chains.bases)
      of_chain.push_back({0, snapped(basis, 0.5, 0.25), 1});
    return cut_along(map, on_patches(map, chains, of_chain));
  }
} // namespace harmap
