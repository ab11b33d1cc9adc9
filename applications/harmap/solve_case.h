#pragma once
#include "base/team.h"
#include "command_line.h"

namespace harmap
{
  /** Reads a case, computes its map and writes the results. Throws Failure. */
  void
  solve_case(const CommandLine &line, const Team &team, std::ostream &log);
} // namespace harmap
