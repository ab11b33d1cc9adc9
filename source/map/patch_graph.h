#pragma once
#include <harmap/map/map.h>

#include <map>

namespace harmap
{
  /** The vertices and edges that a map's patches share. */
  struct PatchGraph
  {
    PatchGraph(std::size_t n_patches,
               const std::vector<Map::Interface> &interfaces);

    explicit PatchGraph(const Map &map)
      : PatchGraph(map.patches().size(), map.interfaces())
    {}

    struct Side
    {
      unsigned int edge;
      /** Whether the side's parameter runs against the edge's. */
      bool reversed;
      /** The vertices at the side's parameters 0 and 1. */
      std::array<unsigned int, 2> ends;
    };

    std::vector<std::array<Side, 4>> sides;
    /** For each edge, the patch and the side that give it its direction. */
    std::vector<std::array<unsigned int, 2>> edges;
    unsigned int n_vertices = 0;
  };

  /** The patches and sides of each boundary id. A side with several ids goes by
   * the one that has most of its parameter range. */
  std::map<unsigned int, std::vector<std::array<unsigned int, 2>>>
  sides_by_boundary_id(const Map &map);
} // namespace harmap
