#pragma once
#include <harmap/map/map.h>

#include <deal.II/fe/mapping_q.h>

namespace harmap
{
  class MapCells;

  /**
   * The map as a deal.II Mapping, exact to round-off on the cells of
   * make_triangulation() and on all their descendants. It stores nothing about
   * a triangulation, so refinement and repartitioning need no update.
   */
  class SplineMapping : public dealii::MappingQ<2>
  {
  public:
    using Cell = dealii::Triangulation<2>::cell_iterator;

    /** The map is copied. */
    explicit SplineMapping(const Map &map);

    SplineMapping(const SplineMapping &other);

    /** Where a point of a cell's unit square lies in the map's patches. */
    Map::Location
    locate(const Cell &cell, const dealii::Point<2> &unit_point) const;

    std::unique_ptr<dealii::Mapping<2>>
    clone() const override;

  protected:
    std::vector<dealii::Point<2>>
    compute_mapping_support_points(const Cell &cell) const override;

  private:
    std::shared_ptr<const MapCells> cells;
  };
} // namespace harmap
