#include "io/export/export.h"

namespace harmap
{
  std::vector<ExportedFile>
  exported_files(const Map &, const ExportParameters &)
  {
    return {};
  }

  std::vector<std::string>
  export_file_names()
  {
    return {};
  }

  void
  declare(Declarations &, ExportParameters &)
  {}
} // namespace harmap
