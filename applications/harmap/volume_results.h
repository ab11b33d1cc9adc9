#pragma once
#include "io/result_folder.h"

#include <harmap/outline/outline.h>
#include <harmap/volume/volume.h>

/** What the command does about the section "Volume". */
namespace harmap
{
  bool
  asks_for_gmsh(const ExportParameters &exports);

  /** Refuses, before the solve, an outline that cannot be swept. Adds a note on
   * each entry that has no effect. */
  void
  check_sweep(const Outline &outline,
              const Parameters &parameters,
              std::vector<std::string> &notes);

  /** Sweeps the map and adds the files, if the parameters ask for a volume. */
  std::optional<Volume>
  add_volume(const Map &map,
             const Parameters &parameters,
             ResultFolder &folder,
             std::vector<std::string> &notes);

  /** A line for the terminal. */
  std::string
  volume_summary(const Volume &volume);
} // namespace harmap
