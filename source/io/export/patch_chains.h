#pragma once
#include <harmap/map/map.h>

namespace harmap
{
  /** One directed knot vector for each chain of opposite patch sides. */
  struct PatchChains
  {
    struct Strand
    {
      std::size_t chain;
      bool reversed;
    };

    explicit PatchChains(const Map &map);

    /** Lets a chain run the other way. */
    void
    reverse(std::size_t chain);

    std::vector<KnotVector> bases;
    /** Entry 2 p + d is for direction d of patch p. */
    std::vector<Strand> strands;
  };

  /**
   * The same map, cut along whole chains until each side has one boundary id,
   * and each edge has two vertices that no other edge joins. GeoPDEs and MFEM
   * need both. Only the weights and the materials are kept of its features.
   */
  Map
  with_plain_edges(const Map &map);

  /** The same map with each patch cut into four, which follow each other with u
   * running fastest. Each side must have one boundary id. */
  Map
  quartered(const Map &map);
} // namespace harmap
