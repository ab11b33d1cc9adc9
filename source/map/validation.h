#pragma once
#include <harmap/map/map.h>

namespace harmap
{
  /** Throws InputError unless the patches, interfaces and boundary segments are
   * what Map says they are. Coordinates are left to the certificate. */
  void
  validate(const Map &map);
} // namespace harmap
