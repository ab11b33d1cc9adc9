#pragma once
#include "base/parallel.h"
#include "io/staged_file.h"
#include "map/weighted_patches.h"

namespace harmap
{
  /** Writes this rank's share of the cells as VTK Lagrange quadrilaterals,
   * which equal polynomial patches and interpolate rational ones. It does not
   * communicate. */
  void
  write_vtu(const WeightedPatches &patches,
            const Ranks &ranks,
            StagedFile &file,
            const std::vector<unsigned int> &materials = {});

  /** The .pvtu file that joins the ranks' files. */
  std::string
  pvtu_file(const std::vector<std::string> &pieces, bool has_materials = false);
} // namespace harmap
