#include "coupling/volume/swept_manifold.h"
#include "coupling/volume/volume_cells.h"

#include <harmap/coupling/triangulation.h>
#include <harmap/coupling/volume.h>

#include <deal.II/grid/tria_accessor.h>
#include <deal.II/grid/tria_description.h>
#include <deal.II/grid/tria_iterator.h>

namespace harmap
{
  namespace
  {
    void
    set_boundary_ids(const Volume &volume,
                     const dealii::Triangulation<2> &section,
                     dealii::Triangulation<3> &triangulation)
    {
      for (const auto &cell : triangulation.cell_iterators_on_level(0))
        {
          const dealii::Triangulation<2>::cell_iterator below(
            &section, 0, cell->index() % section.n_cells());
          for (const unsigned int face : cell->face_indices())
            if (cell->at_boundary(face))
              cell->face(face)->set_boundary_id(
                face < 4 ? below->face(face)->boundary_id() :
                           volume.end_ids()[face - 4]);
        }
    }
  } // namespace

  void
  make_triangulation(const Volume &volume,
                     dealii::Triangulation<3> &triangulation)
  {
    if (triangulation.n_levels() > 0)
      throw InputError("The triangulation already has cells. Call its clear() "
                       "before make_triangulation().");
    dealii::Triangulation<2> section;
    make_triangulation(volume.section(), section);
    const SweptManifold manifold(volume, section.get_manifold(0));

    const std::vector<double> levels = breaks(volume.basis());
    const std::size_t n_levels = levels.size() - volume.is_closed();
    std::vector<dealii::Point<3>> vertices;
    for (std::size_t k = 0; k < n_levels; ++k)
      for (const dealii::Point<2> &x : section.get_vertices())
        vertices.push_back(manifold.vertex({x, levels[k]}));

    // The section's edges are oriented consistently, and so these are.
    std::vector<dealii::CellData<3>> cells;
    for (std::size_t layer = 0; layer + 1 < levels.size(); ++layer)
      for (const auto &below : section.cell_iterators())
        {
          dealii::CellData<3> &cell = cells.emplace_back();
          cell.material_id = below->material_id();
          for (unsigned int v = 0; v < 8; ++v)
            cell.vertices[v] =
              (layer + v / 4) % n_levels * section.n_vertices() +
              below->vertex_index(v % 4);
        }

    triangulation.create_triangulation(vertices, cells, {});
    set_boundary_ids(volume, section, triangulation);
    triangulation.set_all_manifold_ids(0);
    triangulation.set_manifold(0, manifold);
  }

  void
  set_material_ids(const Volume &volume,
                   dealii::Triangulation<3> &triangulation)
  {
    const VolumeCells cells(volume);
    const std::vector<unsigned int> &materials =
      volume.section().features().materials;
    for (const auto &cell : triangulation.cell_iterators())
      {
        const KnotMesh::Cell &below =
          cells.section.mesh.cells[cells.part_of(cell).below.cell];
        cell->set_material_id(materials.empty() ? 0 :
                                                  materials[below.place.patch]);
      }
  }
} // namespace harmap
