#pragma once
#include "base/declarations.h"

#include <harmap/volume/parameters.h>

namespace harmap
{
  /** The most knot spans along a sweep. */
  constexpr unsigned int most_sweep_spans = 100000;

  void
  declare(Declarations &list, VolumeParameters &parameters);

  /** A sentence on each entry that is set, but that the sweep does not read. */
  std::vector<std::string>
  idle_entries(const VolumeParameters &parameters);
} // namespace harmap
