#pragma once
#include <string>

namespace harmap
{
  struct PeerRun
  {
    double seconds;
    /** Whether that is the time of its solve alone, as it printed it, or of the
     * whole run. */
    bool solve_alone;
    double peak_megabytes;
  };

  /**
   * Runs "PROGRAM -r REFINEMENTS FILE", as G+Smo's as_parameterization_example
   * takes it, and looks for a line "solve seconds: T". Throws InputError if it
   * fails.
   */
  PeerRun
  run_peer(const std::string &program,
           const std::string &file,
           unsigned int refinements);
} // namespace harmap
