#pragma once
#include <harmap/io/export_parameters.h>
#include <harmap/map/map.h>

/** The writers. Each gives the content of a file. */
namespace harmap
{
  std::string
  gmsh_text(const Map &map, const ExportParameters &parameters);

  /** The cells' vertices alone, in Gmsh's format as deal.II's GridIn reads it.
   */
  std::string
  dealii_text(const Map &map, const ExportParameters &parameters);

  std::string
  step_text(const Map &map, const ExportParameters &parameters);

  std::string
  iges_text(const Map &map, const ExportParameters &parameters);

  std::string
  geopdes_text(const Map &map, const ExportParameters &parameters);

  std::string
  mfem_text(const Map &map, const ExportParameters &parameters);

  /** The name that the parameters give to a boundary id, or "boundary_ID". */
  std::string
  boundary_name(unsigned int id, const ExportParameters &parameters);

  /** A map without materials counts as one, called "domain". */
  std::size_t
  n_materials(const Map &map);

  unsigned int
  material_of(const Map &map, std::size_t patch);

  std::string
  material_name(const Map &map, std::size_t material);

  /** The numbers on one line, in full precision. */
  std::string
  number_line(const std::vector<double> &numbers);
} // namespace harmap
