#pragma once
#include "io/staged_file.h"

#include <harmap/volume/volume.h>

/** The files of a volume; docs/volume.md describes them. */
namespace harmap
{
  /** Throws InputError if the cells have too many nodes to be written. */
  void
  check_file_size(const Volume &volume);

  /** G+Smo's XML. */
  void
  write_volume(const Volume &volume, StagedFile &file);

  /** VTK's Lagrange hexahedra, or rational Bezier ones. Both are exact. */
  void
  write_volume_vtu(const Volume &volume, StagedFile &file);

  /** Gmsh's Lagrange hexahedra. Gives their distance from a volume with
   * weights, which they cannot hold. */
  std::optional<double>
  write_volume_gmsh(const Volume &volume,
                    const ExportParameters &parameters,
                    StagedFile &file);
} // namespace harmap
