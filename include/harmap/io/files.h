#pragma once
#include <harmap/exceptions.h>
#include <harmap/map/map.h>
#include <harmap/outline/outline.h>
#include <harmap/parameters.h>

#include <functional>
#include <string>

namespace dealii
{
  class ParameterHandler;
}

/**
 * Reading and writing; docs/formats.md describes the files. Every function
 * throws InputError for a file that it cannot read or write. A file is replaced
 * whole or not at all. Under MPI, write from one rank only.
 */
namespace harmap
{
  /**
   * The outline that the section "Geometry" describes. @p note receives a
   * sentence on whatever was skipped or assumed.
   */
  Outline
  read_outline(const GeometryParameters &geometry,
               const std::function<void(const std::string &)> &note = {});

  /** The outline in a file of any format, with the default parameters. */
  Outline
  read_outline(const std::string &path);

  /**
   * Reads a map.xml, or any G+Smo file of spline patches, whose left-handed
   * patches are then turned over. It does not certify the map.
   */
  Map
  read_map(const std::string &path);

  /** Writes a map.xml, which read_map() turns into the identical map. */
  void
  write_map(const Map &map, const std::string &path);

  /** Draws patches and knot lines, coloured by the scaled Jacobian. */
  void
  write_svg(const Map &map, const std::string &path);

  /** Reads a .prm file. The paths in it are taken relative to that file. */
  Parameters
  read_parameters(const std::string &path);

  /**
   * Declares harmap's sections in the current subsection of a handler, with the
   * values in @p parameters as defaults. Parsing then sets @p parameters, which
   * must live as long as the handler.
   */
  void
  add_parameters(dealii::ParameterHandler &handler, Parameters &parameters);
} // namespace harmap
