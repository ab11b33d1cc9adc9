#pragma once
#include <iosfwd>
#include <string>
#include <vector>

namespace harmap
{
  /** Runs the program on all ranks of MPI_COMM_WORLD and gives its exit code.
   * Only the first rank prints. */
  int
  run_command(const std::vector<std::string> &arguments,
              std::ostream &out,
              std::ostream &errors);
} // namespace harmap
