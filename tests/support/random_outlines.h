#pragma once
#include <harmap/outline/outline.h>

namespace harmap::testing
{
  /**
   * An outline of about unit size. Consecutive seeds give a blob, a star, a
   * comb, a spiral and a polygon, each with 0 to 10 holes. Holes, gaps, teeth,
   * notches and chamfers go down to 1e-3. Loop k has boundary id k.
   */
  Outline
  random_outline(unsigned int seed);

  /** "blob", "star", "comb", "spiral" or "polygon". */
  std::string
  random_outline_kind(unsigned int seed);

  /** A rectangle with round holes, one in each unit square. Irregular ones have
   * random places and sizes. */
  Outline
  perforated_plate(unsigned int columns,
                   unsigned int rows,
                   bool is_irregular = false);
} // namespace harmap::testing
