#pragma once
#include <harmap/parameters.h>

#include <string>

namespace harmap
{
  /** Sets one parameter from "Section/Key=value"; throws InputError. */
  void
  set_parameter(Parameters &parameters, const std::string &assignment);

  /** A .prm file that reads back as the same parameters. */
  std::string
  parameter_file(Parameters parameters, bool with_comments);

  /** The text of docs/parameters.md. */
  std::string
  parameter_reference();

  /** The section and the key of a path such as "Space/Degree". A key at the top
   * has an empty section. */
  std::pair<std::string, std::string>
  section_and_key(const std::string &path);
} // namespace harmap
