#pragma once
#include "base/declarations.h"

#include <harmap/io/export_parameters.h>
#include <harmap/map/map.h>

namespace harmap
{
  struct ExportedFile
  {
    /** Such as "map.msh". */
    std::string name;
    std::string content;
  };

  /** The map in each of the chosen formats. */
  std::vector<ExportedFile>
  exported_files(const Map &map, const ExportParameters &parameters);

  void
  declare(Declarations &declarations, ExportParameters &parameters);
} // namespace harmap
