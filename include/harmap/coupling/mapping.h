#pragma once
#include <harmap/map/map.h>

#include <deal.II/fe/mapping_q.h>

namespace harmap
{
  class MapCells;

  /**
   * The map as a deal.II Mapping, exact to round-off on the cells of
   * make_triangulation() and on all their descendants, also if it is rational.
   * It stores nothing about a triangulation, so refinement and repartitioning
   * need no update, and it serves copies and multigrid levels too.
   */
  class SplineMapping : public dealii::MappingQ<2>
  {
  public:
    using Cell = dealii::Triangulation<2>::cell_iterator;

    /** The map is copied. */
    explicit SplineMapping(const Map &map);

    /** A copy keeps its map when the original moves. */
    SplineMapping(const SplineMapping &other);

    /** The highest degree of the map. For a rational one, the MappingQ beneath
     * has a higher degree. */
    unsigned int
    get_degree() const;

    /** Where a point of a cell's unit square lies in the map's patches. */
    Map::Location
    locate(const Cell &cell, const dealii::Point<2> &unit_point) const;

    /** A clone, such as that in an hp::MappingCollection, moves with the
     * original. */
    std::unique_ptr<dealii::Mapping<2>>
    clone() const override;

    dealii::Point<2>
    transform_unit_to_real_cell(const Cell &cell,
                                const dealii::Point<2> &unit) const override;

    dealii::Point<2>
    transform_real_to_unit_cell(const Cell &cell,
                                const dealii::Point<2> &x) const override;

    void
    transform_points_real_to_unit_cell(
      const Cell &cell,
      const dealii::ArrayView<const dealii::Point<2>> &points,
      const dealii::ArrayView<dealii::Point<2>> &units) const override;

  protected:
#if DEAL_II_VERSION_GTE(9, 8, 0)
    using SupportPoints = boost::container::small_vector<dealii::Point<2>, 200>;

    void
    compute_mapping_support_points(const Cell &cell,
                                   SupportPoints &points) const override;
#else
    using SupportPoints = std::vector<dealii::Point<2>>;

    SupportPoints
    compute_mapping_support_points(const Cell &cell) const override;
#endif

    // The rest is MappingQ's own, unless the map is rational.
    using Output =
      dealii::internal::FEValuesImplementation::MappingRelatedData<2, 2>;
    using dealii::MappingQ<2>::get_face_data;
    using dealii::MappingQ<2>::fill_fe_face_values;

    std::unique_ptr<InternalDataBase>
    get_data(dealii::UpdateFlags flags,
             const dealii::Quadrature<2> &rule) const override;

    std::unique_ptr<InternalDataBase>
    get_face_data(dealii::UpdateFlags flags,
                  const dealii::hp::QCollection<1> &rules) const override;

    std::unique_ptr<InternalDataBase>
    get_subface_data(dealii::UpdateFlags flags,
                     const dealii::Quadrature<1> &rule) const override;

    dealii::CellSimilarity::Similarity
    fill_fe_values(const Cell &cell,
                   dealii::CellSimilarity::Similarity similarity,
                   const dealii::Quadrature<2> &rule,
                   const InternalDataBase &data,
                   Output &output) const override;

    void
    fill_fe_face_values(const Cell &cell,
                        unsigned int face,
                        const dealii::hp::QCollection<1> &rules,
                        const InternalDataBase &data,
                        Output &output) const override;

    void
    fill_fe_subface_values(const Cell &cell,
                           unsigned int face,
                           unsigned int half,
                           const dealii::Quadrature<1> &rule,
                           const InternalDataBase &data,
                           Output &output) const override;

    void
    fill_fe_immersed_surface_values(
      const Cell &cell,
      const dealii::NonMatching::ImmersedSurfaceQuadrature<2> &rule,
      const InternalDataBase &data,
      Output &output) const override;

  private:
    friend void
    move_triangulation(const Map &moved,
                       dealii::Triangulation<2> &triangulation,
                       SplineMapping &mapping);

    SupportPoints
    support_points(const Cell &cell) const;

    std::unique_ptr<InternalDataBase>
    rational_data(dealii::UpdateFlags flags) const;

    bool rational;
    /** Clones share the outer pointer, and copies the inner one. */
    std::shared_ptr<std::shared_ptr<const MapCells>> cells;
  };
} // namespace harmap
