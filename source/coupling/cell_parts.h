#pragma once
#include "coupling/map_cells.h"

#include <deal.II/grid/tria.h>
#include <deal.II/grid/tria_accessor.h>
#include <deal.II/grid/tria_iterator.h>

namespace harmap
{
  /**
   * Where a cell of any triangulation of the map lies. Only its ancestors and
   * the vertices of its coarse cell count, and none of the ids. Throws
   * InputError if the cell does not come from this map.
   */
  inline MapCells::Part
  part_of(const MapCells &cells, dealii::Triangulation<2>::cell_iterator cell)
  {
    Point lower, size(1, 1);
    for (; cell->level() > 0; cell = cell->parent())
      {
        const auto parent = cell->parent();
        unsigned int child = 0;
        while (parent->child_index(child) != cell->index())
          ++child;
        // Bit d of the case tells whether axis d is cut.
        const unsigned int cuts =
          static_cast<std::uint8_t>(parent->refinement_case());
        for (const unsigned int d : {0, 1})
          if ((cuts >> d & 1) != 0)
            {
              lower[d] = (lower[d] + child % 2) / 2;
              size[d] /= 2;
              child /= 2;
            }
      }
    return {
      cells.find(
        {cell->vertex(0), cell->vertex(1), cell->vertex(2), cell->vertex(3)},
        cell->index()),
      lower,
      size};
  }

  /** For each cell of the map, the coarse cell of a Triangulation or a
   * DoFHandler. A fully distributed one lacks some. */
  template <typename Mesh>
  std::vector<std::optional<typename Mesh::cell_iterator>>
  coarse_cells(const MapCells &cells, const Mesh &mesh)
  {
    std::vector<std::optional<typename Mesh::cell_iterator>> found(
      cells.pieces.size());
    for (const auto &cell : mesh.cell_iterators_on_level(0))
      found[part_of(cells, cell).cell] = cell;
    return found;
  }
} // namespace harmap
