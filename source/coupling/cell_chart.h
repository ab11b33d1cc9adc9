#pragma once
#include "coupling/map_cells.h"

namespace harmap
{
  /**
   * Coordinates for the points that deal.II hands to a manifold. It tells only
   * where they are, so the chart looks for the coarse cell that holds them all,
   * and inverts that cell. It keeps nothing, and so serves any triangulation of
   * the map, on any thread.
   */
  class CellChart
  {
  public:
    /** Points with their coordinates. */
    struct Stencil
    {
      /** Where the coordinates count; in the plane if there is neither. */
      std::optional<unsigned int> cell, patch;
      std::vector<Point> coordinates;
    };

    explicit CellChart(std::shared_ptr<const MapCells> cells);

    /** In one cell if it can be, or else in one patch. */
    Stencil
    pull_back(const std::vector<Point> &points) const;

    /** The image of the weighted mean of the coordinates. */
    Point
    average(const Stencil &stencil, const double *weights) const;

    /** The velocity at a of the image of the straight line to b. */
    Point
    tangent(Point a, Point b) const;

    const std::shared_ptr<const MapCells> cells;

  private:
    /** Each search starts from the points of an n x n grid in turn. */
    std::optional<Stencil>
    in_one_cell(const std::vector<Point> &points, unsigned int n) const;

    /** The uncertainty of a point of the map. */
    double noise;
    /** How far a vertex may lie from a cell that it belongs to. */
    double tolerance;
  };
} // namespace harmap
