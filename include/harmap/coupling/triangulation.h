#pragma once
#include <harmap/map/map.h>

#include <deal.II/grid/manifold.h>
#include <deal.II/grid/tria.h>

namespace harmap
{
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
} // namespace harmap
