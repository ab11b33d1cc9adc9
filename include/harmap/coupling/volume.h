#pragma once
#include <harmap/volume/volume.h>

#include <deal.II/fe/mapping_q.h>
#include <deal.II/grid/tria.h>

namespace harmap
{
  class VolumeCells;

  /**
   * Fills an empty serial, shared or distributed triangulation with one cell
   * for each knot span. Material ids are the patch numbers. The sides have the
   * section's boundary ids, and the ends have Volume::end_ids(). Everything
   * gets manifold id 0, with a manifold that puts the vertices of refined cells
   * on the volume's knot surfaces. The volume is copied.
   */
  void
  make_triangulation(const Volume &volume,
                     dealii::Triangulation<3> &triangulation);

  /** Gives each cell the index of its material, in place of the patch number; 0
   * if the section has no materials. */
  void
  set_material_ids(const Volume &volume,
                   dealii::Triangulation<3> &triangulation);

  /**
   * The volume as a deal.II Mapping, exact to round-off on the cells of
   * make_triangulation() and on all their descendants, also if it has weights.
   * It stores nothing about a triangulation.
   */
  class VolumeMapping : public dealii::MappingQ<3>
  {
  public:
    using Cell = dealii::Triangulation<3>::cell_iterator;

    /** The volume is copied. */
    explicit VolumeMapping(const Volume &volume);

    VolumeMapping(const VolumeMapping &other);

    /** Where a point of a cell's unit cube lies in the section, and its w. */
    std::pair<Map::Location, double>
    locate(const Cell &cell, const dealii::Point<3> &unit_point) const;

    std::unique_ptr<dealii::Mapping<3>>
    clone() const override;

    dealii::Point<3>
    transform_unit_to_real_cell(const Cell &cell,
                                const dealii::Point<3> &unit) const override;

    dealii::Point<3>
    transform_real_to_unit_cell(const Cell &cell,
                                const dealii::Point<3> &x) const override;

    void
    transform_points_real_to_unit_cell(
      const Cell &cell,
      const dealii::ArrayView<const dealii::Point<3>> &points,
      const dealii::ArrayView<dealii::Point<3>> &units) const override;

  protected:
#if DEAL_II_VERSION_GTE(9, 8, 0)
    using Nodes = boost::container::small_vector<dealii::Point<3>, 200>;

    void
    compute_mapping_support_points(const Cell &cell,
                                   Nodes &nodes) const override
    {
      nodes = nodes_of(cell);
    }
#else
    using Nodes = std::vector<dealii::Point<3>>;

    Nodes
    compute_mapping_support_points(const Cell &cell) const override
    {
      return nodes_of(cell);
    }
#endif

    // Without weights, the rest is left to MappingQ.
    using Output =
      dealii::internal::FEValuesImplementation::MappingRelatedData<3, 3>;
    using Data = std::unique_ptr<InternalDataBase>;
    using dealii::MappingQ<3>::get_face_data;
    using dealii::MappingQ<3>::fill_fe_face_values;

    Data
    get_data(dealii::UpdateFlags, const dealii::Quadrature<3> &) const override;

    Data
    get_face_data(dealii::UpdateFlags,
                  const dealii::hp::QCollection<2> &) const override;

    Data
    get_subface_data(dealii::UpdateFlags,
                     const dealii::Quadrature<2> &) const override;

    dealii::CellSimilarity::Similarity
    fill_fe_values(const Cell &,
                   dealii::CellSimilarity::Similarity,
                   const dealii::Quadrature<3> &,
                   const InternalDataBase &,
                   Output &) const override;

    void
    fill_fe_face_values(const Cell &,
                        unsigned int face,
                        const dealii::hp::QCollection<2> &,
                        const InternalDataBase &,
                        Output &) const override;

    void
    fill_fe_subface_values(const Cell &,
                           unsigned int face,
                           unsigned int subface,
                           const dealii::Quadrature<2> &,
                           const InternalDataBase &,
                           Output &) const override;

    void
    fill_fe_immersed_surface_values(
      const Cell &,
      const dealii::NonMatching::ImmersedSurfaceQuadrature<3> &,
      const InternalDataBase &,
      Output &) const override;

  private:
    Nodes
    nodes_of(const Cell &cell) const;

    std::shared_ptr<const VolumeCells> cells;
  };
} // namespace harmap
