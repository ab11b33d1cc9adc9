#pragma once
#include "io/staged_file.h"

#include <string>
#include <vector>

/** The syntax that all of VTK's XML files share. */
namespace harmap
{
  std::string
  vtk_file_start(const std::string &type, const char *version = "1.0");

  /** Writes a DataArray: one base64 stream of the size and the data. */
  void
  write_vtk_array(const char *attributes,
                  std::string_view bytes,
                  StagedFile &file);

  template <typename Value>
  void
  write_vtk_array(const char *attributes,
                  const std::vector<Value> &values,
                  StagedFile &file)
  {
    write_vtk_array(
      attributes,
      std::string_view(reinterpret_cast<const char *>(values.data()),
                       values.size() * sizeof(Value)),
      file);
  }
} // namespace harmap
