#pragma once
#include <harmap/map/map.h>

#include <shared_mutex>
#include <unordered_map>

namespace harmap
{
  /**
   * The patch coordinates of a triangulation's vertices. deal.II tells a
   * manifold only where points are, so the chart remembers where each vertex
   * came from and never has to invert the map for it. Thread-safe.
   */
  class VertexChart
  {
  public:
    /** Some points, with their coordinates in each patch that holds them all.
     */
    struct Stencil
    {
      struct InPatch
      {
        unsigned int patch;
        std::vector<Point> coordinates;
      };

      std::vector<Point> points;
      std::vector<InPatch> patches;
    };

    explicit VertexChart(Map map);

    void
    remember(Point x, const Map::Location &location);

    Stencil
    pull_back(std::vector<Point> points) const;

    /** The image of the weighted mean in patch coordinates; the plain mean if
     * no patch holds the points. */
    Point
    average(const Stencil &stencil, const double *weights) const;

    Point
    remembered_average(const Stencil &stencil, const double *weights);

    /** The velocity at a of the image of the straight line to b. */
    Point
    tangent(Point a, Point b) const;

  private:
    /** Several on an interface. Points that are no vertices need the inverse.
     */
    std::vector<Map::Location>
    locations(Point x) const;

    struct Hash
    {
      std::size_t
      operator()(Point x) const;
    };

    const Map map;
    mutable std::shared_mutex mutex;
    std::unordered_multimap<Point, Map::Location, Hash> known;
  };
} // namespace harmap
