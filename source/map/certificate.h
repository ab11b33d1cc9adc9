#pragma once
#include "base/parallel.h"

#include <harmap/map/certificate.h>

namespace harmap
{
  /** Decides the sign of det J on every cell. The ranks share the cells. */
  Certificate
  certify(const std::vector<Patch> &patches, const Ranks &ranks = {});

  /** Two right-handed patches lie on opposite sides of their interface only if
   * they run around it in opposite senses. Adds a fold for each that does not.
   */
  void
  add_overlaps(const std::vector<Map::Interface> &interfaces,
               Certificate &certificate);
} // namespace harmap
