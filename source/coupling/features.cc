#include "base/text.h"
#include "coupling/cell_parts.h"

#include <harmap/coupling/features.h>
#include <harmap/exceptions.h>

#include <deal.II/dofs/dof_accessor.h>

namespace harmap
{
  namespace
  {
    /** KnotMesh turns the cells so that periodic faces run the same way. */
#if DEAL_II_VERSION_GTE(9, 7, 0)
    constexpr auto aligned = dealii::numbers::default_geometric_orientation;
#else
    constexpr unsigned char aligned = 1;
#endif

    /** As make_periodicity_constraints() takes it: with this matrix, a vector
     * on the second face is the turned vector of the first. */
    dealii::FullMatrix<double>
    rotation_matrix(const Motion &motion)
    {
      dealii::FullMatrix<double> matrix(2, 2);
      for (const unsigned int i : {0, 1})
        {
          matrix(i, 0) = motion.turned({1, 0})[i];
          matrix(i, 1) = motion.turned({0, 1})[i];
        }
      return matrix;
    }

    void
    require_motion(const Map &map, const std::optional<unsigned int> motion)
    {
      const std::size_t n = map.features().motions.size();
      if (map.features().periodic_pairs.empty())
        throw InputError("The map has no periodic sides. Name their motions in "
                         "Geometry/Periodic, and compute it again.");
      if (motion && *motion >= n)
        throw InputError(concat("The map has no motion ",
                                *motion,
                                ". Its motions count from 0 to ",
                                n - 1,
                                "."));
    }

    template <typename Mesh>
    PeriodicFaces<Mesh>
    face_pairs(const Map &map, const Mesh &mesh, const PeriodicOptions &options)
    {
      require_motion(map, options.motion);
      const MapCells cells(map);
      const auto coarse = coarse_cells(cells, mesh);
      PeriodicFaces<Mesh> pairs;
      for (const auto &[interface, motion] : map.features().periodic_pairs)
        {
          if (options.motion.value_or(motion) != motion)
            continue;
          const auto &[patches, sides, reversed] = interface;
          std::array<std::vector<unsigned int>, 2> along;
          typename PeriodicFaces<Mesh>::value_type pair;
          pair.orientation = aligned;
          if (options.turn_vectors)
            pair.matrix = rotation_matrix(map.features().motions[motion]);
          for (const unsigned int k : {0, 1})
            {
              along[k] = cells.cells_along(patches[k], sides[k]);
              pair.face_idx[k] = cells.mesh.frames[patches[k]].face(sides[k]);
            }
          if (reversed)
            std::reverse(along[1].begin(), along[1].end());
          for (std::size_t i = 0; i < along[0].size(); ++i)
            if (const auto &first = coarse[along[0][i]],
                &second = coarse[along[1].at(i)];
                first && second)
              {
                pair.cell[0] = *first;
                pair.cell[1] = *second;
                pairs.push_back(pair);
              }
        }
      return pairs;
    }

    /** Adds a face of a cell, or the faces of its descendants on it. */
    void
    add_active_faces(const dealii::Triangulation<2>::cell_iterator &coarse,
                     const unsigned int face,
                     const unsigned int id,
                     std::vector<InnerFace> &faces)
    {
      std::vector<dealii::Triangulation<2>::cell_iterator> open{coarse};
      while (!open.empty())
        {
          const auto cell = open.back();
          open.pop_back();
          if (cell->is_active() && !cell->is_artificial())
            faces.push_back({cell, face, id});
          for (unsigned int c = cell->n_children(); c-- > 0;)
            if (const auto own = cell->child(c)->face(face),
                whole = cell->face(face);
                own == whole ||
                (whole->has_children() &&
                 (own == whole->child(0) || own == whole->child(1))))
              open.push_back(cell->child(c));
        }
    }
  } // namespace

  void
  set_material_ids(const Map &map, dealii::Triangulation<2> &triangulation)
  {
    const MapCells cells(map);
    const std::vector<unsigned int> &materials = map.features().materials;
    for (const auto &cell : triangulation.cell_iterators())
      {
        const unsigned int patch =
          cells.mesh.cells[part_of(cells, cell).cell].place.patch;
        cell->set_material_id(materials.empty() ? 0 : materials[patch]);
      }
  }

  dealii::types::material_id
  material_id(const Map &map, const std::string &name)
  {
    const std::vector<std::string> &names = map.features().material_names;
    const auto found = std::find(names.begin(), names.end(), name);
    if (found == names.end())
      throw InputError("The map has no material '" + name + "'. " +
                       (names.empty() ?
                          "Name its materials in Geometry/Materials." :
                          "Use one of " + comma_list(names) + "."));
    return found - names.begin();
  }

  PeriodicFaces<dealii::Triangulation<2>>
  periodic_faces(const Map &map,
                 const dealii::Triangulation<2> &triangulation,
                 const PeriodicOptions &options)
  {
    return face_pairs(map, triangulation, options);
  }

  PeriodicFaces<dealii::DoFHandler<2>>
  periodic_faces(const Map &map,
                 const dealii::DoFHandler<2> &dof_handler,
                 const PeriodicOptions &options)
  {
    return face_pairs(map, dof_handler, options);
  }

  std::vector<InnerFace>
  inner_faces(const Map &map, const dealii::Triangulation<2> &triangulation)
  {
    const MapCells cells(map);
    const auto coarse = coarse_cells(cells, triangulation);
    std::vector<InnerFace> faces;
    for (const Map::BoundarySegment &line : map.features().inner_lines)
      for (const auto &[cell, face] : cells.faces_of(line))
        if (const auto &found = coarse[cell])
          add_active_faces(*found, face, line.boundary_id, faces);
    return faces;
  }
} // namespace harmap
