#pragma once
#include <harmap/map/map.h>

#include <deal.II/dofs/dof_handler.h>
#include <deal.II/grid/grid_tools.h>
#include <deal.II/grid/tria.h>

namespace harmap
{
  /**
   * Gives each cell the index of its material in Features::material_names as
   * its material id, in place of the patch number; 0 if the map has no
   * materials. Refined cells inherit it.
   */
  void
  set_material_ids(const Map &map, dealii::Triangulation<2> &triangulation);

  /** The id that set_material_ids() gives to a material. Throws InputError for
   * a name that the map lacks. */
  dealii::types::material_id
  material_id(const Map &map, const std::string &name);

  struct PeriodicOptions
  {
    /** Only the pairs of this one of Features::motions. */
    std::optional<unsigned int> motion = {};
    /** Sets each pair's rotation matrix. make_periodicity_constraints() then
     * needs its argument first_vector_components. */
    bool turn_vectors = false;
  };

  template <typename Mesh>
  using PeriodicFaces = std::vector<
    dealii::GridTools::PeriodicFacePair<typename Mesh::cell_iterator>>;

  /**
   * The pairs of coarse faces on the map's periodic sides, for
   * Triangulation::add_periodicity(). The motion takes the first face onto the
   * second. Throws InputError if the map has no such sides.
   */
  PeriodicFaces<dealii::Triangulation<2>>
  periodic_faces(const Map &map,
                 const dealii::Triangulation<2> &triangulation,
                 const PeriodicOptions &options = {});

  /** The same for DoFTools::make_periodicity_constraints(). */
  PeriodicFaces<dealii::DoFHandler<2>>
  periodic_faces(const Map &map,
                 const dealii::DoFHandler<2> &dof_handler,
                 const PeriodicOptions &options = {});

  /** A face on an inner line of the drawing. */
  struct InnerFace
  {
    dealii::Triangulation<2>::active_cell_iterator cell;
    unsigned int face;
    /** That of the line. */
    unsigned int id;
  };

  /**
   * The faces that cover the inner lines, each stretch from one of its two
   * sides. The cells are active, and locally owned or ghosts. Ask again after a
   * refinement.
   */
  std::vector<InnerFace>
  inner_faces(const Map &map, const dealii::Triangulation<2> &triangulation);
} // namespace harmap
