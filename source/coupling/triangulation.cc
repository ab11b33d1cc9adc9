#include "base/text.h"
#include "coupling/cell_parts.h"
#include "coupling/spline_manifold.h"
#include "spline/patch.h"

#include <harmap/coupling/mapping.h>
#include <harmap/coupling/triangulation.h>
#include <harmap/exceptions.h>

#include <deal.II/grid/tria_description.h>

namespace harmap
{
  namespace
  {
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
        throw InputError("The map has a ring of fewer than three cells, or a "
                         "slit of one, which "
                         "a triangulation cannot hold. Insert knots.");
    }

    void
    require_same_cells(const MapCells &before, const MapCells &after)
    {
      const auto same = [](const KnotMesh::Cell &a, const KnotMesh::Cell &b) {
        return a.place.patch == b.place.patch && a.vertices == b.vertices;
      };
      const auto &a = before.mesh.cells, &b = after.mesh.cells;
      if (!std::equal(a.begin(), a.end(), b.begin(), b.end(), same) ||
          highest_degree(before.map) != highest_degree(after.map) ||
          before.map.features().weights.empty() !=
            after.map.features().weights.empty())
        throw InputError(
          "The new map has other patches, knot spans or degrees than the "
          "triangulation's. Take it from Parameteriser::solve_moved(), or call "
          "make_triangulation() on an empty triangulation.");
    }

    std::vector<dealii::CellData<2>>
    cell_data(const KnotMesh &mesh)
    {
      std::vector<dealii::CellData<2>> data(mesh.cells.size());
      for (std::size_t c = 0; c < data.size(); ++c)
        {
          data[c].material_id = mesh.cells[c].place.patch;
          for (unsigned int v = 0; v < 4; ++v)
            data[c].vertices[v] = mesh.cells[c].vertices[v];
        }
      return data;
    }
  } // namespace

  std::unique_ptr<dealii::Manifold<2>>
  make_manifold(const Map &map)
  {
    return std::make_unique<SplineManifold>(
      CellChart(std::make_shared<const MapCells>(map)));
  }

  void
  make_triangulation(const Map &map, dealii::Triangulation<2> &triangulation)
  {
    if (triangulation.n_levels() > 0)
      throw InputError("The triangulation already has cells. Call its clear() "
                       "before make_triangulation().");
    require_right_handed(map);
    const auto cells = std::make_shared<const MapCells>(map);
    require_distinct_edges(*cells);

    std::vector<dealii::Point<2>> vertices;
    vertices.reserve(cells->vertices.size());
    for (const Point x : cells->vertices)
      vertices.emplace_back(x.x, x.y);
    triangulation.create_triangulation(vertices, cell_data(cells->mesh), {});

    const auto coarse = coarse_cells(*cells, triangulation);
    for (const Map::BoundarySegment &segment : map.boundary())
      for (const auto &[cell, face] : cells->faces_of(segment))
        coarse[cell].value()->face(face)->set_boundary_id(segment.boundary_id);
    triangulation.set_all_manifold_ids(0);
    triangulation.set_manifold(0, SplineManifold(CellChart(cells)));
  }

  void
  move_triangulation(const Map &moved,
                     dealii::Triangulation<2> &triangulation,
                     SplineMapping &mapping)
  {
    require_right_handed(moved);
    // A mapping that serves several triangulations has moved with the first.
    const auto *manifold =
      dynamic_cast<const SplineManifold *>(&triangulation.get_manifold(0));
    const std::shared_ptr<const MapCells> before = manifold != nullptr ?
                                                     manifold->chart.cells :
                                                     *mapping.cells,
                                          after =
                                            std::make_shared<const MapCells>(
                                              moved);
    require_same_cells(*before, *after);
    require_same_cells(**mapping.cells, *after);

    // Every rank moves all the vertices that it holds, so none has to be told.
    // Cells are known by their old vertices, so these change last.
    std::vector<std::optional<Point>> targets(triangulation.n_vertices());
    for (const auto &cell : triangulation.cell_iterators())
      {
        const MapCells::Part part = part_of(*before, cell);
        for (const unsigned int v : cell->vertex_indices())
          if (std::optional<Point> &x = targets[cell->vertex_index(v)]; !x)
            x = cell->level() == 0 ?
                  after->vertices[after->mesh.cells[part.cell].vertices[v]] :
                  after->pieces[part.cell].point(part(Point(v & 1, v >> 1)));
      }
    for (const auto &cell : triangulation.active_cell_iterators())
      for (const unsigned int v : cell->vertex_indices())
        cell->vertex(v) = targets[cell->vertex_index(v)].value();

    *mapping.cells = after;
    triangulation.set_manifold(0, SplineManifold(CellChart(after)));
    triangulation.signals.mesh_movement();
  }
} // namespace harmap
