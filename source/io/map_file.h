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

  /**
   * The interfaces and cracks that a file states, whether their sides coincide
   * or not. For another program's file, also the other pairs of sides with the
   * same knots and control points, and none between neighbours with different
   * knots.
   */
  std::vector<Map::Interface>
  interfaces_of(const GismoFile &file);
} // namespace harmap
