#include "coupling/constraints/nodal_space.h"

#include "base/numbers.h"
#include "spline/patch.h"

#include <boost/pending/disjoint_sets.hpp>

#include <set>

namespace harmap
{
  namespace
  {
    /** Smaller factors are round-off. */
    constexpr double negligible = 1e-15;

    /**
     * The basis of a degree that is as smooth as the map's, then bisected. It
     * is nowhere smoother than the lowest degree of the system can be, since
     * Taylor-Hood splines are stable only if they are equally smooth.
     */
    KnotVector
    solution_basis(const KnotVector &geometry,
                   const unsigned int degree,
                   const unsigned int lowest_degree,
                   const unsigned int n_bisections)
    {
      const std::vector<double> coarse = breaks(geometry),
                                fine = subdivided(coarse,
                                                  0,
                                                  coarse.size() - 1,
                                                  1U << n_bisections);
      std::vector<double> inner;
      for (std::size_t i = 1; i + 1 < fine.size(); ++i)
        {
          unsigned int smoothness = lowest_degree - 1;
          if (i % (1U << n_bisections) == 0)
            smoothness =
              std::min(smoothness,
                       geometry.degree -
                         multiplicity(geometry, coarse[i >> n_bisections]));
          inner.insert(inner.end(), degree - smoothness, fine[i]);
        }
      return with_knots(uniform_knots(degree, 1), inner);
    }

    /** For direction d of each patch, at 2 * patch + d, a number that it shares
     * with all that must choose the same masters. */
    std::vector<std::size_t>
    chains_of(const Map &map)
    {
      std::vector<std::size_t> chains(2 * map.patches().size());
      boost::disjoint_sets_with_storage<> sets(chains.size());
      const auto join = [&](const Map::Interface &pair) {
        sets.union_set(2 * pair.patches[0] + direction_along(pair.sides[0]),
                       2 * pair.patches[1] + direction_along(pair.sides[1]));
      };
      for (const Map::Interface &interface : map.interfaces())
        join(interface);
      for (const Map::PeriodicPair &pair : map.features().periodic_pairs)
        join(pair.sides);
      for (std::size_t i = 0; i < chains.size(); ++i)
        chains[i] = sets.find_set(i);
      return chains;
    }
  } // namespace

  NodalSpace::NodalSpace(const MapCells &cells,
                         const std::vector<std::vector<double>> &elements,
                         const unsigned int level)
    : cells(cells)
    , level(level)
  {
    unsigned int lowest_degree = no_index;
    for (const std::vector<double> &nodes : elements)
      {
        kinds.push_back(std::find(elements.begin(), elements.end(), nodes) -
                        elements.begin());
        lowest_degree = std::min<unsigned int>(lowest_degree, nodes.size() - 1);
      }
    // Splines of a lower degree lack the denominator, so that their NURBS would
    // lack the constants.
    const unsigned int least_nurbs_degree =
      cells.map.features().weights.empty() ? no_index :
                                             highest_degree(cells.map);

    const std::vector<std::size_t> chains = chains_of(cells.map);
    for (unsigned int patch = 0; patch < cells.lines.size(); ++patch)
      for (unsigned int c = 0; c < elements.size(); ++c)
        {
          const CellFrame &frame = cells.mesh.frames[patch];
          const unsigned int degree = elements[c].size() - 1;
          Block &block = blocks.emplace_back(Block{{}, n_slots, {}});
          for (const unsigned int d : {0, 1})
            {
              const KnotVector basis =
                solution_basis(cells.map.patches()[patch].bases[d],
                               degree,
                               lowest_degree,
                               level);
              block.axes[frame.axis(d)] =
                &bases
                   .try_emplace({chains[2 * patch + d], kinds[c]},
                                frame.reversed[d] ? reversed(basis) : basis,
                                elements[c])
                   .first->second;
            }
          n_slots +=
            std::size_t(block.axes[0]->n_masters) * block.axes[1]->n_masters;
          if (degree >= least_nurbs_degree)
            block.denominators = denominators(patch, c);
        }
  }

  std::vector<double>
  NodalSpace::denominators(const unsigned int patch,
                           const unsigned int component) const
  {
    const auto [x, y] = block(patch, component).axes;
    std::vector<double> values(std::size_t(x->n_masters) * y->n_masters);
    for (unsigned int j = 0; j < y->master.size(); ++j)
      for (unsigned int i = 0; i < x->master.size(); ++i)
        if (x->master[i] != no_index && y->master[j] != no_index)
          {
            const auto [piece, unit] = place({patch, {i, j}, component});
            values[y->master[j] * x->n_masters + x->master[i]] =
              piece.weight(unit);
          }
    return values;
  }

  NodalSpace::Node
  NodalSpace::node(const MapCells::Part &part,
                   std::array<unsigned int, 2> index,
                   const unsigned int component) const
  {
    const auto &[patch, coarse] = cells.mesh.cells[part.cell].place;
    const CellFrame &frame = cells.mesh.frames[patch];
    for (const unsigned int d : {0, 1})
      {
        const unsigned int a = frame.axis(d),
                           last = cells.lines[patch][d].size() - 2,
                           before =
                             frame.reversed[d] ? last - coarse[d] : coarse[d];
        index[a] += block(patch, component).axes[a]->basis.degree *
                    std::lround(std::ldexp(before + part.lower[a], level));
      }
    return {patch, index, component};
  }

  std::pair<const BezierCell &, Point>
  NodalSpace::place(const Node &node) const
  {
    const CellFrame &frame = cells.mesh.frames[node.patch];
    KnotMesh::Place coarse{node.patch, {}};
    Point unit;
    for (const unsigned int d : {0, 1})
      {
        const unsigned int a = frame.axis(d),
                           last = cells.lines[node.patch][d].size() - 2;
        const NodalBasis &basis = *block(node.patch, node.component).axes[a];
        const unsigned int p = basis.basis.degree, span = node.index[a] / p,
                           before = std::min(span >> level, last);
        unit[a] = (span - (before << level) + basis.nodes[node.index[a] % p]) /
                  (1U << level);
        coarse.index[d] = frame.reversed[d] ? last - before : before;
      }
    return {cells.pieces[cells.cell_at(coarse)], unit};
  }

  Point
  NodalSpace::point(const Node &node) const
  {
    const auto [piece, unit] = place(node);
    return piece.point(unit);
  }

  double
  NodalSpace::length_at(const Side &side, const std::size_t node) const
  {
    const auto [piece, unit] = place(side.nodes[0][node]);
    const BezierCell::Derivatives x = piece.derivatives(unit, 1);
    const NodalBasis &basis = *side.basis;
    const std::size_t span =
      std::min(node / basis.basis.degree, basis.lines.size() - 2);
    const double coarse_span =
      std::ldexp(basis.lines[span + 1] - basis.lines[span], level);
    return norm(side.axis == 0 ? x[1][0] : x[0][1]) / coarse_span *
           basis.measure(node);
  }

  std::optional<std::size_t>
  NodalSpace::slot(const Node &node) const
  {
    const Block &own = block(node.patch, node.component);
    const unsigned int i = own.axes[0]->master[node.index[0]],
                       j = own.axes[1]->master[node.index[1]];
    if (i == no_index || j == no_index)
      return std::nullopt;
    return own.first_slot + std::size_t(j) * own.axes[0]->n_masters + i;
  }

  void
  NodalSpace::masters(const Node &node,
                      std::vector<std::pair<std::size_t, double>> &terms) const
  {
    const Block &own = block(node.patch, node.component);
    const auto [x, y] = own.axes;
    // A NURBS times the denominator is a spline.
    const bool is_nurbs = !own.denominators.empty();
    double denominator = 1;
    if (is_nurbs)
      {
        const auto [piece, unit] = place(node);
        denominator = piece.weight(unit);
      }
    terms.clear();
    for (const auto &[j, b] : y->weights[node.index[1]])
      for (const auto &[i, a] : x->weights[node.index[0]])
        if (std::abs(a * b) > negligible)
          {
            const std::size_t k = std::size_t(j) * x->n_masters + i;
            terms.emplace_back(
              own.first_slot + k,
              a * b * (is_nurbs ? own.denominators[k] / denominator : 1));
          }
  }

  std::vector<NodalSpace::Side>
  NodalSpace::sides() const
  {
    std::set<std::pair<unsigned int, unsigned int>> seconds;
    for (const Map::Interface &interface : cells.map.interfaces())
      seconds.emplace(interface.patches[1], interface.sides[1]);
    std::vector<Side> all;
    for (unsigned int patch = 0; patch < cells.lines.size(); ++patch)
      for (unsigned int face = 0; face < 4; ++face)
        {
          if (seconds.count({patch, cells.mesh.frames[patch].side(face)}) > 0)
            continue;
          const unsigned int across = face / 2, along = 1 - across;
          std::map<unsigned int, Side> of_kind;
          for (unsigned int c = 0; c < kinds.size(); ++c)
            {
              const auto &axes = block(patch, c).axes;
              Side &side = of_kind[kinds[c]];
              side.basis = axes[along];
              side.axis = along;
              side.nodes.emplace_back();
              Node node{patch, {}, c};
              node.index[across] = face % 2 * (axes[across]->master.size() - 1);
              for (; node.index[along] < axes[along]->master.size();
                   ++node.index[along])
                side.nodes.back().push_back(node);
            }
          for (auto &[kind, side] : of_kind)
            all.push_back(std::move(side));
        }
    return all;
  }
} // namespace harmap
