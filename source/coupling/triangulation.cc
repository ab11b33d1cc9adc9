#include "base/text.h"
#include "coupling/map_cells.h"
#include "coupling/spline_manifold.h"
#include "spline/patch.h"

#include <harmap/coupling/triangulation.h>
#include <harmap/exceptions.h>

#include <deal.II/grid/tria_accessor.h>
#include <deal.II/grid/tria_description.h>
#include <deal.II/grid/tria_iterator.h>

namespace harmap
{
  namespace
  {
    /** Relative to a cell; it admits vertices that were written to a file. */
    constexpr double vertex_tolerance = 1e-6;

    std::vector<std::array<std::vector<double>, 2>>
    knot_lines(const Map &map)
    {
      std::vector<std::array<std::vector<double>, 2>> lines;
      for (const Patch &patch : map.patches())
        lines.push_back({breaks(patch.bases[0]), breaks(patch.bases[1])});
      return lines;
    }

    std::vector<std::array<unsigned int, 2>>
    cell_counts(const std::vector<std::array<std::vector<double>, 2>> &lines)
    {
      std::vector<std::array<unsigned int, 2>> counts(lines.size());
      for (std::size_t k = 0; k < lines.size(); ++k)
        for (const unsigned int d : {0, 1})
          counts[k][d] = lines[k][d].size() - 1;
      return counts;
    }

    void
    require_right_handed(const Map &map)
    {
      for (unsigned int k = 0; k < map.patches().size(); ++k)
        if (const auto [du, dv] = map.jacobian({k, {0.5, 0.5}});
            !(cross(du, dv) > 0))
          throw InputError(concat("Patch ",
                                  k,
                                  " has det J <= 0 at ",
                                  map.point({k, {0.5, 0.5}}),
                                  ": it is left-handed or folded. A "
                                  "triangulation needs a certified map."));
    }

    /** deal.II knows an edge by its two vertices. */
    void
    require_distinct_edges(const MapCells &cells)
    {
      std::vector<std::pair<unsigned int, unsigned int>> edges;
      std::size_t expected = 0;
      for (const KnotMesh::Cell &cell : cells.mesh.cells)
        for (const auto &[a, b] : {std::pair(0, 2), {1, 3}, {0, 1}, {2, 3}})
          edges.emplace_back(std::minmax(cell.vertices[a], cell.vertices[b]));
      for (const auto &[u, v] : cells.lines)
        expected += u.size() * (v.size() - 1) + v.size() * (u.size() - 1);
      for (const Map::Interface &interface : cells.map.interfaces())
        expected -=
          cells.lines[interface.patches[0]][direction_along(interface.sides[0])]
            .size() -
          1;
      std::sort(edges.begin(), edges.end());
      edges.erase(std::unique(edges.begin(), edges.end()), edges.end());
      if (edges.size() != expected ||
          std::any_of(edges.begin(), edges.end(), [](const auto edge) {
            return edge.first == edge.second;
          }))
        throw InputError("The map has a ring of fewer than three cells, which "
                         "a triangulation cannot hold. Insert knots.");
    }

    void
    set_boundary_ids(const MapCells &cells,
                     dealii::Triangulation<2> &triangulation)
    {
      std::vector<std::vector<Map::BoundarySegment>> on_side(
        4 * cells.lines.size());
      for (const Map::BoundarySegment &segment : cells.map.boundary())
        on_side[4 * segment.patch + segment.side].push_back(segment);
      for (const auto &cell : triangulation.cell_iterators_on_level(0))
        for (const unsigned int face : cell->face_indices())
          if (cell->at_boundary(face))
            {
              const MapCells::Rectangle rectangle = cells.rectangle(cell);
              const unsigned int side = rectangle.frame.side(face);
              const double t =
                cells.coordinates(rectangle, {0.5, 0.5})[direction_along(side)];
              for (const Map::BoundarySegment &segment :
                   on_side[4 * rectangle.patch + side])
                if (segment.begin <= t && t < segment.end)
                  cell->face(face)->set_boundary_id(segment.boundary_id);
            }
    }
  } // namespace

  MapCells::MapCells(const Map &map)
    : map(map)
    , lines(knot_lines(map))
    , mesh(cell_counts(lines), map.interfaces())
  {
    for (const KnotMesh::Place &place : mesh.vertices)
      vertices.push_back(map.point(location(place)));
  }

  Map::Location
  MapCells::location(const KnotMesh::Place &place) const
  {
    const auto &[u, v] = lines[place.patch];
    return {place.patch, {u[place.index[0]], v[place.index[1]]}};
  }

  MapCells::Rectangle
  MapCells::rectangle(dealii::Triangulation<2>::cell_iterator cell) const
  {
    std::array<dealii::Point<2>, 2> corners{{{0, 0}, {1, 1}}};
    for (; cell->level() > 0; cell = cell->parent())
      {
        const auto parent = cell->parent();
        unsigned int child = 0;
        while (parent->child_index(child) != cell->index())
          ++child;
        for (dealii::Point<2> &corner : corners)
          corner = dealii::GeometryInfo<2>::child_to_cell_coordinates(
            corner, child, parent->refinement_case());
      }

    const std::size_t root = cell->index();
    for (const unsigned int v : {0, 3})
      if (root >= mesh.cells.size() ||
          !(norm(Point(cell->vertex(v)) -
                 vertices[mesh.cells[root].vertices[v]]) <=
            vertex_tolerance * cell->diameter()))
        throw InputError(concat("The coarse cell at ",
                                Point(cell->center()),
                                " is no knot span of this map. Fill the "
                                "triangulation with make_triangulation() from "
                                "the same map, and do not move its vertices."));

    const KnotMesh::Place &place = mesh.cells[root].place;
    Rectangle result{
      place.patch, mesh.frames[place.patch], {}, place.index, {}, {}};
    const Point a = result.frame.to_patch(corners[0]),
                b = result.frame.to_patch(corners[1]);
    for (const unsigned int d : {0, 1})
      {
        result.spans[d] =
          find_span(map.patches()[place.patch].bases[d], location(place).at[d]);
        result.lower[d] = std::min(a[d], b[d]);
        result.upper[d] = std::max(a[d], b[d]);
      }
    return result;
  }

  Point
  MapCells::coordinates(const Rectangle &rectangle, const Point unit) const
  {
    Point at = rectangle.frame.to_patch(unit);
    for (const unsigned int d : {0, 1})
      {
        const double s = (1 - at[d]) * rectangle.lower[d] +
                         at[d] * rectangle.upper[d],
                     *t = &lines[rectangle.patch][d][rectangle.index[d]];
        at[d] = (1 - s) * t[0] + s * t[1];
      }
    return at;
  }

  void
  make_triangulation(const Map &map, dealii::Triangulation<2> &triangulation)
  {
    if (triangulation.n_levels() > 0)
      throw InputError("The triangulation already has cells. Call its clear() "
                       "before make_triangulation().");
    require_right_handed(map);
    const MapCells cells(map);
    require_distinct_edges(cells);

    const auto chart = std::make_shared<VertexChart>(map);
    std::vector<dealii::CellData<2>> data(cells.mesh.cells.size());
    for (std::size_t c = 0; c < data.size(); ++c)
      {
        const auto &[place, vertices] = cells.mesh.cells[c];
        data[c].material_id = place.patch;
        for (unsigned int v = 0; v < 4; ++v)
          {
            data[c].vertices[v] = vertices[v];
            const Point corner =
              cells.mesh.frames[place.patch].to_patch(Point(v & 1, v >> 1));
            chart->remember(
              cells.vertices[vertices[v]],
              cells.location({place.patch,
                              {place.index[0] + (corner.x > 0),
                               place.index[1] + (corner.y > 0)}}));
          }
      }
    std::vector<dealii::Point<2>> vertices;
    vertices.reserve(cells.vertices.size());
    for (const Point x : cells.vertices)
      vertices.emplace_back(x.x, x.y);

    triangulation.create_triangulation(vertices, data, {});
    set_boundary_ids(cells, triangulation);
    triangulation.set_all_manifold_ids(0);
    triangulation.set_manifold(0, SplineManifold(chart));
  }
} // namespace harmap
