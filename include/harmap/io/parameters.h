#pragma once
#include <harmap/io/export_parameters.h>

#include <string>

namespace harmap
{
  /** The section "Output" of docs/parameters.md. */
  struct OutputParameters
  {
    std::string directory;
    ExportParameters exports;
  };
} // namespace harmap
