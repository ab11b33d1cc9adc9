#pragma once
#include "space/cells/knot_mesh.h"
#include "volume/sweep.h"

namespace harmap
{
  /** The knot spans of a volume as cells of one order, with the nodes that they
   * share: the section's cells and nodes, layer upon layer. */
  class Hexahedra
  {
  public:
    /** A node within a cell, from 0 to the order along u, v and w. */
    using Offset = std::array<int, 3>;

    /** A cell of the section. */
    struct Column
    {
      unsigned int patch;
      /** Of its first node in the patch's grid. */
      std::array<unsigned int, 2> start;
      /** For each side, its id on the boundary or on an inner line; else
       * no_index. */
      std::array<unsigned int, 4> boundary_ids, line_ids;
    };

    /** The nodes of the section and of the turn, which the volume's are
     * products of. */
    struct Net
    {
      std::vector<Point> points, turns;
      std::vector<double> weights = {}, turn_weights = {};
    };

    explicit Hexahedra(const Volume &volume);

    bool
    is_rational() const;

    /** The values at the nodes, which are evenly spaced in each cell. */
    Net
    lagrange_net() const;

    /** The cells' Bezier points, with weights. */
    Net
    bezier_net() const;

    /** The greatest distance between the volume and its Lagrange cells, from
     * samples. */
    double
    lagrange_distance() const;

    /** The number of a node, from 0. Its level is the quotient by the section's
     * number of nodes. */
    std::size_t
    node(const Column &column, unsigned int layer, const Offset &offset) const;

    /** The nodes of a net at one level. */
    std::vector<SpacePoint>
    level(const Net &net, std::size_t k) const;

    /** The boundary id of a cell's face, in deal.II's order; no_index inside.
     */
    unsigned int
    boundary_id(const Column &column,
                unsigned int layer,
                unsigned int face) const;

    /** The patch coordinates of a column's centre. */
    Map::Location
    centre(const Column &column) const;

    unsigned int
    material(const Column &column) const;

    const Volume &volume;
    const int order;
    /** The w of the nodes, from 0 to 1. */
    const std::vector<double> ws;
    const unsigned int n_layers;
    /** A full turn's last level is its first. */
    const std::size_t n_levels;
    std::vector<Column> columns;

  private:
    /** A patch's nodes. */
    struct Grid
    {
      std::array<std::vector<double>, 2> parameters;
      /** With u running fastest. */
      std::vector<unsigned int> nodes;
    };

    void
    add_columns();

    std::vector<Grid> grids;
    std::vector<KnotMesh::Place> places;
  };
} // namespace harmap
