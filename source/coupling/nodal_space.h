#pragma once
#include "base/numbers.h"
#include "coupling/map_cells.h"
#include "coupling/nodal_basis.h"
#include "spline/patch.h"

#include <harmap/exceptions.h>

#include <deal.II/dofs/dof_accessor.h>
#include <deal.II/dofs/dof_handler.h>
#include <deal.II/fe/fe_q.h>

#include <boost/pending/disjoint_sets.hpp>

namespace harmap
{
  /** The shape functions of an element as a tensor product. */
  struct ElementNodes
  {
    explicit ElementNodes(const dealii::FiniteElement<2> &fe)
      : degree(fe.degree)
      , n_components(fe.n_components())
    {
      for (unsigned int b = 0; b < fe.n_base_elements(); ++b)
        if (dynamic_cast<const dealii::FE_Q<2> *>(&fe.base_element(b)) ==
              nullptr ||
            fe.base_element(b).degree != degree)
          throw InputError("Spline constraints do not fit " + fe.get_name() +
                           ". Use FE_Q, or an FESystem of FE_Q of one degree.");
      for (const dealii::Point<2> &point :
           fe.base_element(0).get_unit_support_points())
        if (point[1] == 0)
          positions.push_back(point[0]);
      std::sort(positions.begin(), positions.end());
      const auto number = [&](const double t) -> unsigned int {
        return std::lower_bound(positions.begin(), positions.end(), t - 1e-10) -
               positions.begin();
      };
      for (unsigned int i = 0; i < fe.n_dofs_per_cell(); ++i)
        places.push_back({number(fe.unit_support_point(i)[0]),
                          number(fe.unit_support_point(i)[1]),
                          fe.system_to_component_index(i).first});
    }

    unsigned int degree, n_components;
    std::vector<double> positions;
    /** For each shape function, its node along x and y and its component. */
    std::vector<std::array<unsigned int, 3>> places;
  };

  /** The basis of a degree that is as smooth as the map's, then bisected. */
  inline KnotVector
  solution_basis(const KnotVector &geometry,
                 const unsigned int degree,
                 const unsigned int n_bisections)
  {
    std::vector<double> inner;
    for (const double t : breaks(geometry))
      if (t > 0 && t < 1)
        inner.insert(
          inner.end(),
          std::max(multiplicity(geometry, t) + degree, geometry.degree + 1) -
            geometry.degree,
          t);
    KnotVector basis = with_knots(uniform_knots(degree, 1), inner);
    for (unsigned int i = 0; i < n_bisections; ++i)
      basis = bisected(basis);
    return basis;
  }

  /** The spline space in the cells' axes. Each master of each patch has a
   * slot.
   */
  class NodalSpace
  {
  public:
    NodalSpace(const Map &map,
               const dealii::FiniteElement<2> &fe,
               const unsigned int level)
      : cells(map)
      , element(fe)
      , level(level)
    {
      // Patches that share an edge have to choose the same masters on it.
      const std::size_t n = map.patches().size();
      boost::disjoint_sets_with_storage<> chains(2 * n);
      for (const auto &[patches, sides, reversed] : map.interfaces())
        chains.union_set(2 * patches[0] + direction_along(sides[0]),
                         2 * patches[1] + direction_along(sides[1]));
      axes.resize(n);
      for (std::size_t patch = 0; patch < n; ++patch)
        {
          const CellFrame &frame = cells.mesh.frames[patch];
          for (const unsigned int d : {0, 1})
            {
              const KnotVector basis = solution_basis(
                map.patches()[patch].bases[d], element.degree, level);
              axes[patch][frame.axis(d)] =
                &bases
                   .try_emplace(chains.find_set(2 * patch + d),
                                frame.reversed[d] ? reversed(basis) : basis,
                                element.positions)
                   .first->second;
            }
          first_slot.push_back(n_slots);
          n_slots += std::size_t(axes[patch][0]->n_masters) *
                     axes[patch][1]->n_masters * element.n_components;
        }
    }

    /** A shape function's place in the grid of nodes of a patch. */
    struct Node
    {
      unsigned int patch;
      std::array<unsigned int, 2> index;
      unsigned int component;

      bool
      operator<(const Node &other) const
      {
        return std::tie(patch, index, component) <
               std::tie(other.patch, other.index, other.component);
      }
    };

    /** Calls visit(dof, node) for the shape functions of a cell. */
    template <typename Visitor>
    void
    for_nodes(const dealii::DoFHandler<2>::active_cell_iterator &cell,
              const Visitor &visit) const
    {
      const MapCells::Rectangle at = cells.rectangle(cell);
      std::array<unsigned int, 2> first;
      for (const unsigned int d : {0, 1})
        {
          const unsigned int n = (cells.lines[at.patch][d].size() - 1) << level,
                             span = std::lround(
                               std::ldexp(at.index[d] + at.lower[d], level));
          first[at.frame.axis(d)] =
            element.degree * (at.frame.reversed[d] ? n - 1 - span : span);
        }
      std::vector<dealii::types::global_dof_index> dofs(element.places.size());
      cell->get_dof_indices(dofs);
      for (std::size_t k = 0; k < dofs.size(); ++k)
        {
          const auto [i, j, component] = element.places[k];
          visit(dofs[k],
                Node{at.patch, {first[0] + i, first[1] + j}, component});
        }
    }

    /** None unless the node is a master. */
    std::optional<std::size_t>
    slot(const Node &node) const
    {
      const auto [x, y] = axes[node.patch];
      const unsigned int i = x->master[node.index[0]],
                         j = y->master[node.index[1]];
      return i == no_index || j == no_index ? std::nullopt :
                                              std::optional(slot(node, i, j));
    }

    /** Calls visit(slot, weight) for the masters that a node depends on. */
    template <typename Visitor>
    void
    for_masters(const Node &node, const Visitor &visit) const
    {
      const auto [x, y] = axes[node.patch];
      for (const auto &[j, b] : y->weights[node.index[1]])
        for (const auto &[i, a] : x->weights[node.index[0]])
          visit(slot(node, i, j), a * b);
    }

    /** The nodes along each side of each patch, for each component. */
    std::vector<std::vector<Node>>
    sides() const
    {
      std::vector<std::vector<Node>> all;
      for (unsigned int patch = 0; patch < axes.size(); ++patch)
        for (unsigned int face = 0; face < 4; ++face)
          for (unsigned int c = 0; c < element.n_components; ++c)
            {
              const unsigned int across = face / 2, along = 1 - across;
              Node node{patch, {}, c};
              node.index[across] =
                face % 2 * (axes[patch][across]->master.size() - 1);
              all.emplace_back();
              for (; node.index[along] < axes[patch][along]->master.size();
                   ++node.index[along])
                all.back().push_back(node);
            }
      return all;
    }

    const NodalBasis &
    basis_along(const std::vector<Node> &side) const
    {
      return *axes[side[0].patch][side[0].index[0] == side[1].index[0] ? 1 : 0];
    }

    std::size_t n_slots = 0;

  private:
    std::size_t
    slot(const Node &node, const std::size_t i, const std::size_t j) const
    {
      return first_slot[node.patch] +
             (j * axes[node.patch][0]->n_masters + i) * element.n_components +
             node.component;
    }

    const MapCells cells;
    const ElementNodes element;
    const unsigned int level;
    std::map<std::size_t, NodalBasis> bases;
    std::vector<std::array<const NodalBasis *, 2>> axes;
    std::vector<std::size_t> first_slot;
  };
} // namespace harmap
