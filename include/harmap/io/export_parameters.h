#pragma once
#include <string>
#include <vector>

namespace harmap
{
  /** The entries of the section "Output" that docs/export.md explains. */
  struct ExportParameters
  {
    enum class Format
    {
      gmsh,
      step,
      iges,
      geopdes,
      mfem,
      dealii
    };

    enum class LengthUnit
    {
      millimetre,
      centimetre,
      metre,
      inch,
      foot
    };

    std::vector<Format> formats;
    /** Entry k names boundary id k. */
    std::vector<std::string> boundary_names;
    LengthUnit length_unit = LengthUnit::millimetre;
  };
} // namespace harmap
