#include "volume/files/hexahedra.h"

#include "base/numbers.h"
#include "base/reject.h"
#include "map/weighted_patches.h"
#include "spline/interpolation.h"
#include "volume/files/files.h"

namespace harmap
{
  namespace
  {
    /** They make a volume.vtu of about 2 GB. */
    constexpr double most_nodes = 4e7;

    int
    order_of(const Volume &volume)
    {
      return std::max(section_degree(volume.section()), volume.basis().degree);
    }

    /** n equal steps on each span. */
    std::vector<double>
    steps(const KnotVector &basis, const unsigned int n)
    {
      const std::vector<double> ends = breaks(basis);
      return subdivided(ends, 0, ends.size() - 1, n);
    }

    /** The Bezier pieces on the same spans. Its Greville points are the nodes.
     */
    KnotVector
    bezier_basis(const KnotVector &basis, const unsigned int order)
    {
      KnotVector result{order, {0}};
      for (const double t : breaks(basis))
        result.knots.insert(result.knots.end(), order, t);
      result.knots.push_back(1);
      return result;
    }

    std::array<KnotVector, 2>
    bezier_bases(const Patch &patch, const unsigned int order)
    {
      return {bezier_basis(patch.bases[0], order),
              bezier_basis(patch.bases[1], order)};
    }

    /** The weighted points, and the weights as x, as polynomial patches in
     * Bezier form. */
    std::array<Patch, 2>
    homogeneous_pieces(const WeightedPatch &nurbs, const unsigned int order)
    {
      std::array parts{numerator(nurbs, {}), denominator(nurbs)};
      for (Patch &part : parts)
        part = interpolate(bezier_bases(part, order), [&](const Point at) {
          return evaluate(part, at, 0).value;
        });
      return parts;
    }
  } // namespace

  void
  check_file_size(const Volume &volume)
  {
    double n_cells = 0;
    for (const Patch &patch : volume.section().patches())
      n_cells += spans(patch.bases[0]).size() * spans(patch.bases[1]).size();
    const std::size_t n_layers = spans(volume.basis()).size();
    const double n_nodes = n_cells * n_layers * std::pow(order_of(volume), 3);
    if (n_nodes > most_nodes)
      reject("Volume/Sweep",
             n_layers,
             " layers of ",
             n_cells,
             " cells have ",
             n_nodes,
             " nodes, and the limit for files is ",
             most_nodes,
             ". Lower Volume/Knot spans, or raise Space/Cell size or "
             "Geometry/Tolerance.");
  }

  Hexahedra::Hexahedra(const Volume &volume)
    : volume(volume)
    , order(order_of(volume))
    , ws(steps(volume.basis(), order))
    , n_layers((ws.size() - 1) / order)
    , n_levels(ws.size() - volume.is_closed())
  {
    std::vector<std::array<unsigned int, 2>> sizes;
    for (const Patch &patch : volume.section().patches())
      {
        Grid &grid = grids.emplace_back();
        std::array<unsigned int, 2> &size = sizes.emplace_back();
        for (const unsigned int d : {0, 1})
          {
            grid.parameters[d] = steps(patch.bases[d], order);
            size[d] = grid.parameters[d].size() - 1;
          }
        grid.nodes.resize((size[0] + 1) * (size[1] + 1));
      }

    // The nodes are the vertices of a mesh that is finer by the order.
    KnotMesh mesh(sizes, volume.section().interfaces());
    for (const auto &[place, vertices] : mesh.cells)
      for (unsigned int v = 0; v < 4; ++v)
        {
          const Point corner =
            mesh.frames[place.patch].to_patch(Point(v & 1, v >> 1));
          grids[place.patch].nodes[(place.index[1] + (corner.y > 0)) *
                                     (sizes[place.patch][0] + 1) +
                                   place.index[0] + (corner.x > 0)] =
            vertices[v];
        }
    places = std::move(mesh.vertices);
    add_columns();
  }

  void
  Hexahedra::add_columns()
  {
    const Map &section = volume.section();
    std::vector<bool> joined(4 * grids.size());
    for (const Map::Interface &interface : section.interfaces())
      for (const unsigned int k : {0, 1})
        joined[4 * interface.patches[k] + interface.sides[k]] = true;
    std::vector<std::vector<Map::BoundarySegment>> segments(joined.size());
    for (const auto *list :
         {&section.boundary(), &section.features().inner_lines})
      for (const Map::BoundarySegment &segment : *list)
        segments[4 * segment.patch + segment.side].push_back(segment);

    const auto set_ids = [&](Column &column, const unsigned int side) {
      const unsigned int s = 4 * column.patch + side;
      unsigned int &id =
        joined[s] ? column.line_ids[side] : (column.boundary_ids[side] = 0);
      const double t = centre(column).at[direction_along(side)];
      for (const Map::BoundarySegment &segment : segments[s])
        if (segment.begin <= t && t < segment.end)
          id = segment.boundary_id;
    };
    constexpr std::array none{no_index, no_index, no_index, no_index};
    for (unsigned int patch = 0; patch < grids.size(); ++patch)
      {
        const auto &parameters = grids[patch].parameters;
        for (unsigned int j = 0; j + 1 < parameters[1].size(); j += order)
          for (unsigned int i = 0; i + 1 < parameters[0].size(); i += order)
            {
              Column &column =
                columns.emplace_back(Column{patch, {i, j}, none, none});
              for (unsigned int side = 0; side < 4; ++side)
                if (column.start[side / 2] ==
                    side % 2 * (parameters[side / 2].size() - 1 - order))
                  set_ids(column, side);
            }
      }
  }

  bool
  Hexahedra::is_rational() const
  {
    return !volume.section().features().weights.empty() ||
           !volume.sweep().turn.weights.empty();
  }

  Hexahedra::Net
  Hexahedra::lagrange_net() const
  {
    Net net;
    for (const auto &[patch, index] : places)
      {
        const auto &[us, vs] = grids[patch].parameters;
        net.points.push_back(
          volume.section().point({patch, {us[index[0]], vs[index[1]]}}));
      }
    for (const double w : ws)
      net.turns.push_back(evaluate(volume.sweep().turn, w).value);
    return net;
  }

  Hexahedra::Net
  Hexahedra::bezier_net() const
  {
    std::vector<std::array<Patch, 2>> patches(grids.size());
    for (std::size_t k = 0; k < grids.size(); ++k)
      patches[k] =
        homogeneous_pieces(weighted_patch(volume.section(), k), order);

    Net net;
    for (const auto &[patch, index] : places)
      {
        const std::size_t i =
          index[1] * grids[patch].parameters[0].size() + index[0];
        net.weights.push_back(patches[patch][1].points[i].x);
        net.points.push_back(patches[patch][0].points[i] / net.weights.back());
      }

    const NurbsPatch turn = volume.sweep().turn_as_patch();
    const std::array<Patch, 2> parts = homogeneous_pieces(turn, order);
    for (std::size_t k = 0; k < ws.size(); ++k)
      {
        net.turn_weights.push_back(parts[1].points[k].x);
        net.turns.push_back(parts[0].points[k] / net.turn_weights.back());
      }
    return net;
  }

  double
  Hexahedra::lagrange_distance() const
  {
    // The error peaks near the middle between two nodes, but nearer to a cell's
    // end.
    const unsigned int n_samples = 3 * order;
    const Map &section = volume.section();
    double in_section = 0, in_turn = 0;
    for (unsigned int k = 0; k < grids.size(); ++k)
      {
        const Patch &patch = section.patches()[k];
        const auto exact = [&](const Point at) {
          return section.point({k, at});
        };
        const Patch cells = interpolate(bezier_bases(patch, order), exact);
        const std::vector<double> us = steps(patch.bases[0], n_samples);
        for (const double v : steps(patch.bases[1], n_samples))
          for (const double u : us)
            in_section =
              std::max(in_section,
                       norm(evaluate(cells, {u, v}, 0).value - exact({u, v})));
      }
    const Curve &turn = volume.sweep().turn;
    const auto exact = [&](const double w) { return evaluate(turn, w).value; };
    const Curve cells = interpolate(bezier_basis(turn.basis, order), exact);
    for (const double w : steps(turn.basis, n_samples))
      in_turn = std::max(in_turn, norm(evaluate(cells, w).value - exact(w)));
    return in_section + volume.sweep().reach * in_turn;
  }

  std::size_t
  Hexahedra::node(const Column &column,
                  const unsigned int layer,
                  const Offset &offset) const
  {
    const Grid &grid = grids[column.patch];
    return (layer * order + offset[2]) % n_levels * places.size() +
           grid
             .nodes[(column.start[1] + offset[1]) * grid.parameters[0].size() +
                    column.start[0] + offset[0]];
  }

  std::vector<SpacePoint>
  Hexahedra::level(const Net &net, const std::size_t k) const
  {
    std::vector<SpacePoint> points(net.points.size());
    for (std::size_t i = 0; i < points.size(); ++i)
      points[i] = volume.sweep().place(net.points[i], net.turns[k], ws[k]);
    return points;
  }

  unsigned int
  Hexahedra::boundary_id(const Column &column,
                         const unsigned int layer,
                         const unsigned int face) const
  {
    if (face < 4)
      return column.boundary_ids[face];
    return !volume.is_closed() && layer == face % 2 * (n_layers - 1) ?
             volume.end_ids()[face % 2] :
             no_index;
  }

  Map::Location
  Hexahedra::centre(const Column &column) const
  {
    Map::Location location{column.patch, {}};
    for (const unsigned int d : {0, 1})
      {
        const double *t = &grids[column.patch].parameters[d][column.start[d]];
        location.at[d] = (t[0] + t[order]) / 2;
      }
    return location;
  }

  unsigned int
  Hexahedra::material(const Column &column) const
  {
    const auto &materials = volume.section().features().materials;
    return materials.empty() ? 0 : materials[column.patch];
  }
} // namespace harmap
