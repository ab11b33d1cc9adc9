#pragma once
#include "base/numbers.h"

#include <harmap/point.h>

#include <array>
#include <cstdint>
#include <vector>

namespace harmap
{
  /**
   * An incremental Delaunay triangulation (Bowyer and Watson). Points are
   * rounded to a grid, on which the predicates are exact. Vertices 0 to 2 are
   * those of a triangle around all others.
   */
  class Delaunay
  {
  public:
    struct Triangle
    {
      /** Counter-clockwise. */
      std::array<unsigned int, 3> vertices;
      /** Neighbour i lies across the edge from vertex i to the next. */
      std::array<unsigned int, 3> neighbours;
      bool is_alive = true;
    };

    /** For points in a square of this centre and side. */
    Delaunay(Point centre, double side);

    const std::vector<Triangle> &
    triangles() const
    {
      return all;
    }

    /** A triangle that holds a point, found by walking from a vertex. */
    unsigned int
    locate(Point point, unsigned int vertex) const;

    /**
     * The triangles whose circumcircles hold a point, given one of them. Empty
     * if that is not one, as when the point is a vertex already, or if the
     * point is outside the square.
     */
    std::vector<unsigned int>
    cavity(Point point, unsigned int triangle);

    /** Adds the point of the last cavity() as the next vertex. */
    void
    insert(Point point, const std::vector<unsigned int> &cavity);

    /** The triangle on the left of an edge and its third vertex; no_index if
     * there is no such edge. */
    std::pair<unsigned int, unsigned int>
    left_of(unsigned int from, unsigned int to) const;

  private:
    using GridPoint = std::array<std::int64_t, 2>;

    GridPoint
    on_grid(Point point) const;

    bool
    in_circumcircle(const Triangle &triangle, GridPoint point) const;

    Point centre;
    double side;
    std::vector<GridPoint> points;
    std::vector<Triangle> all;
    /** For each vertex, one of its triangles. */
    std::vector<unsigned int> incident;
    /** For each triangle, the number of the last cavity that it was in. */
    std::vector<unsigned int> marks;
    unsigned int n_cavities = 0;
  };
} // namespace harmap
