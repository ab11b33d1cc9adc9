#pragma once
#include <harmap/outline/parameters.h>

namespace harmap::testing
{
  /** A drawing of several materials, and what is known of it. */
  struct RandomPartition
  {
    /** "cells", "strips", "rings" or "waves". */
    std::string kind;
    GeometryParameters geometry;
    /** Of each of its materials, in their order, by elementary formulas. */
    std::vector<double> areas;
  };

  /**
   * A drawing of about unit size. Consecutive seeds give a polygon cut into
   * cells, the same with thin strips, a disc or a sector of rings, and wavy
   * layers. Three to five faces meet at a junction, lines end on others, and
   * faces hold inclusions. Layers and coatings go down to 1e-3.
   */
  RandomPartition
  random_partition(unsigned int seed);
} // namespace harmap::testing
