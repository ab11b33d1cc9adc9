#pragma once
#include "forms/estimate.h"
#include "map/cell_shapes.h"
#include "pipeline/solution.h"

namespace harmap
{
  /** The cells that a map is to have, in normalised coordinates. */
  struct Aim
  {
    /** The edge of a square cell in the place of a cell of a material, if the
     * user gave one. */
    std::function<std::optional<double>(const CellShape &, unsigned int)> size;
    /** Whether the user gave any, so that no edge there may be far longer. */
    bool is_given = false;
    /** A map may have cells so many times as long, and be refined later. */
    double coarseness = 1;
    /** The fewest on a patch edge. */
    unsigned int least_spans = 0;
  };

  /** That of Space/Cell size, or else one that suits a typical accuracy. */
  Aim
  aim_of(const Task &task);

  /** Waves with two periods on the root of the area stand for a smooth
   * solution. */
  constexpr double typical_wave_number = 4 * pi;

  /** On squares of this edge, cubics approximate the typical wave within
   * about 2e-3. */
  constexpr double typical_size = 1. / 16;

  /** No edge is longer than this times the size that the user gave. */
  constexpr double longest_edge = 1.5;

  /** A cell of a map, as the choice of knots sees it. */
  struct Cell
  {
    unsigned int patch;
    /** In each direction, its chain and its span's number in that. */
    std::array<unsigned int, 2> chains, spans;
    CellShape shape;
    CellAim aim;
  };

  /** In the order of LineEnergy::coefficients. */
  std::vector<Cell>
  cells_of(const Solution &solution, const Aim &aim);

  std::vector<CellAim>
  aims_of(const std::vector<Cell> &cells);

  /** The square cells of the aim that would fill them. */
  double
  n_square_cells(const std::vector<Cell> &cells);
} // namespace harmap
