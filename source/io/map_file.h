#pragma once
#include "io/gismo_file.h"
#include "io/staged_file.h"

#include <harmap/map/map.h>

namespace harmap
{
  void
  write_map(const Map &map, StagedFile &file);

  /** Reads a file that must hold continuous patches. */
  GismoFile
  read_patches(const std::string &path);

  /** Turns over the patches whose sides enclose a negative area, and counts
   * them. */
  unsigned int
  make_right_handed(std::vector<GismoPatch> &patches);

  /** The pairs of sides with the same knots and control points. */
  std::vector<Map::Interface>
  find_interfaces(const std::vector<GismoPatch> &patches);

  /** The interfaces that a map.xml states; throws InputError unless their sides
   * coincide. */
  std::vector<Map::Interface>
  stated_interfaces(const GismoFile &file);
} // namespace harmap
