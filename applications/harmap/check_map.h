#pragma once
#include "base/team.h"
#include "command_line.h"

namespace harmap
{
  /** Certifies and measures the map in a file. Throws Failure unless it is
   * valid. */
  void
  check_map(const CommandLine &line, const Team &team, std::ostream &log);
} // namespace harmap
