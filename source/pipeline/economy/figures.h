#pragma once
#include <harmap/map/map.h>

namespace harmap
{
  /** What a map's cells are like, and what it costs to compute on. */
  class CellFigures
  {
  public:
    /** The map's patches have one degree. */
    explicit CellFigures(const Map &map);

    /** The estimate as if all cells were like the one at a place. */
    double
    local_estimate(unsigned int patch, Point at) const;

    double least_edge, median_edge, greatest_edge;

    /** The expected relative H1 error of the map's splines, for plane waves
     * with two periods on the root of the area. */
    double estimate;

  private:
    struct Cells
    {
      std::array<std::vector<double>, 2> lines;
      std::vector<double> estimates = {};
    };

    std::vector<Cells> patches;
  };
} // namespace harmap
