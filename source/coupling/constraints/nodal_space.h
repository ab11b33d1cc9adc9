#pragma once
#include "coupling/constraints/nodal_basis.h"
#include "coupling/map_cells.h"

#include <map>
#include <tuple>

namespace harmap
{
  /**
   * The splines of a map as a subspace of continuous Lagrange elements, in the
   * cells' axes. Each master of each patch and component has a slot.
   */
  class NodalSpace
  {
  public:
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

    /** The nodes of some components, which have the same element, along a patch
     * side. */
    struct Side
    {
      const NodalBasis *basis;
      /** The axis that it runs along. */
      unsigned int axis;
      /** For each of the components, in the order of the basis. */
      std::vector<std::vector<Node>> nodes;
    };

    /** Takes the nodes of each component's element along an axis, from 0 to 1,
     * and the number of bisections. */
    NodalSpace(const MapCells &cells,
               const std::vector<std::vector<double>> &elements,
               unsigned int level);

    /** The node with an index in the element of a cell of the finest level. */
    Node
    node(const MapCells::Part &part,
         std::array<unsigned int, 2> index,
         unsigned int component) const;

    /** Where a node lies, for messages. */
    Point
    point(const Node &node) const;

    /** The length of a side that one of its nodes stands for in a quadrature.
     */
    double
    length_at(const Side &side, std::size_t node) const;

    /** None unless the node is a master. */
    std::optional<std::size_t>
    slot(const Node &node) const;

    /** Replaces the terms by the slots that a node's value depends on, with
     * their factors. */
    void
    masters(const Node &node,
            std::vector<std::pair<std::size_t, double>> &terms) const;

    /** All patch sides, and an interface only once. */
    std::vector<Side>
    sides() const;

    std::size_t n_slots = 0;

  private:
    /** The masters of one component on one patch. */
    struct Block
    {
      std::array<const NodalBasis *, 2> axes;
      std::size_t first_slot;
      /** For NURBS, the map's denominator at each master. */
      std::vector<double> denominators;
    };

    const Block &
    block(const unsigned int patch, const unsigned int component) const
    {
      return blocks[patch * kinds.size() + component];
    }

    /** The coarse cell of a node, and the node's coordinates in it. */
    std::pair<const BezierCell &, Point>
    place(const Node &node) const;

    /** The map's denominator at each master of a block. */
    std::vector<double>
    denominators(unsigned int patch, unsigned int component) const;

    const MapCells &cells;
    const unsigned int level;
    /** For each component, the first one with the same element. */
    std::vector<unsigned int> kinds;
    /** By chain and kind. */
    std::map<std::pair<std::size_t, unsigned int>, NodalBasis> bases;
    std::vector<Block> blocks;
  };
} // namespace harmap
