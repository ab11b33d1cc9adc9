#include "coupling/map_cells.h"
#include "spline/patch.h"

#include <harmap/coupling/mapping.h>

#include <deal.II/grid/tria_accessor.h>
#include <deal.II/grid/tria_iterator.h>

namespace harmap
{
  namespace
  {
    /** On a cell, the map is a polynomial of this degree, which MappingQ
     * reproduces from its values. */
    unsigned int
    highest_degree(const Map &map)
    {
      unsigned int degree = 1;
      for (const Patch &patch : map.patches())
        degree =
          std::max({degree, patch.bases[0].degree, patch.bases[1].degree});
      return degree;
    }
  } // namespace

  SplineMapping::SplineMapping(const Map &map)
    : dealii::MappingQ<2>(highest_degree(map))
    , cells(std::make_shared<const MapCells>(map))
  {}

  // MappingQ's copy constructor in deal.II 9.4 leaves out the support points.
  SplineMapping::SplineMapping(const SplineMapping &other)
    : dealii::MappingQ<2>(other.get_degree())
    , cells(other.cells)
  {}

  Map::Location
  SplineMapping::locate(const Cell &cell,
                        const dealii::Point<2> &unit_point) const
  {
    const MapCells::Rectangle rectangle = cells->rectangle(cell);
    return {rectangle.patch, cells->coordinates(rectangle, unit_point)};
  }

  std::unique_ptr<dealii::Mapping<2>>
  SplineMapping::clone() const
  {
    return std::make_unique<SplineMapping>(*this);
  }

  std::vector<dealii::Point<2>>
  SplineMapping::compute_mapping_support_points(const Cell &cell) const
  {
    const MapCells::Rectangle rectangle = cells->rectangle(cell);
    const Patch &patch = cells->map.patches()[rectangle.patch];
    std::vector<dealii::Point<2>> points(unit_cell_support_points.size());
    for (std::size_t i = 0; i < points.size(); ++i)
      points[i] =
        evaluate(patch,
                 rectangle.spans,
                 cells->coordinates(rectangle, unit_cell_support_points[i]),
                 0)
          .value;
    return points;
  }
} // namespace harmap
