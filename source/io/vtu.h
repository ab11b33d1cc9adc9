#pragma once
#include "base/parallel.h"
#include "io/staged_file.h"

#include <harmap/spline/splines.h>

namespace harmap
{
  /** Writes this rank's share of the cells as VTK Lagrange quadrilaterals,
   * which equal the patches exactly. It does not communicate. */
  void
  write_vtu(const std::vector<Patch> &patches,
            const Ranks &ranks,
            StagedFile &file);

  /** The .pvtu file that joins the ranks' files. */
  std::string
  pvtu_file(const std::vector<std::string> &pieces);
} // namespace harmap
