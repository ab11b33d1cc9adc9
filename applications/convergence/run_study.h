#pragma once
#include <iosfwd>
#include <string>
#include <vector>

namespace harmap
{
  /** The program convergence; gives its exit code. */
  int
  run_study(const std::vector<std::string> &arguments,
            std::ostream &out,
            std::ostream &errors);
} // namespace harmap
