#pragma once
#include "coupling/map_cells.h"
#include "volume/sweep.h"

#include <deal.II/grid/tria.h>

namespace harmap
{
  /** A volume's knot spans as the coarse cells of a triangulation: the
   * section's cells, layer upon layer. */
  class VolumeCells
  {
  public:
    /** The box that a cell covers: a part of a cell of the section, and one of
     * a span of the turn. */
    struct Part
    {
      MapCells::Part below, along;
    };

    /** The map on a part at one point, derived along the axes of the unit cube.
     */
    class Derivatives
    {
    public:
      Derivatives(const VolumeCells &cells,
                  const Part &part,
                  const dealii::Point<3> &unit,
                  unsigned int order);

      /** Derived counts[d] times along axis d. */
      dealii::Tensor<1, 3>
      operator()(const std::array<unsigned int, 3> &counts) const;

    private:
      const Sweep &sweep;
      const std::array<double, 3> size;
      const BezierCell::Derivatives x, c;
      /** w, and its derivative along the whole span. */
      const double w, span;
    };

    explicit VolumeCells(const Volume &volume);

    /** Throws InputError if the cell does not come from this volume. */
    Part
    part_of(dealii::Triangulation<3>::cell_iterator cell) const;

    /** The w of a part's third unit coordinate. */
    double
    level(const Part &part, const double unit) const
    {
      return turn.location(part.along, {unit, 0}).at.x;
    }

    const Sweep sweep;
    const MapCells section;
    /** The turn as a map that is constant along v, with one cell for each
     * layer. The layers have equal spans in w. */
    const MapCells turn;
  };
} // namespace harmap
