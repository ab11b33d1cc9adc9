#pragma once
#include <harmap/map/map.h>

#include <deal.II/grid/manifold.h>
#include <deal.II/grid/tria.h>

namespace harmap
{
  class SplineMapping;

  /**
   * Fills an empty serial, shared or distributed triangulation with one cell
   * for each knot span. Material ids are the patch numbers, and boundary ids
   * those of the map. Everything gets manifold id 0, with a manifold that puts
   * the vertices of refined cells on the map. The map is copied.
   *
   * Throws InputError for a map with left-handed patches.
   */
  void
  make_triangulation(const Map &map, dealii::Triangulation<2> &triangulation);

  /**
   * That manifold, for a triangulation that gets its cells in another way: from
   * a description or from a checkpoint. Pass it to set_manifold() with id 0
   * before the cells are made. The map is copied.
   */
  std::unique_ptr<dealii::Manifold<2>>
  make_manifold(const Map &map);

  /**
   * Moves the vertices, the manifold and the mapping to a map with the same
   * patches and knots, as from Parameteriser::solve_moved(). The cells, their
   * ids, the DoFs and the vectors stay. Every rank makes the call. Several
   * triangulations may share the mapping: move each of them.
   *
   * Throws InputError, and moves nothing, for a map with other cells.
   */
  void
  move_triangulation(const Map &moved,
                     dealii::Triangulation<2> &triangulation,
                     SplineMapping &mapping);
} // namespace harmap
