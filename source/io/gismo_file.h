#pragma once
#include <harmap/outline/outline.h>

namespace harmap
{
  /** The newest version of map.xml. A map without features is written as
   * version 1. */
  constexpr unsigned int map_format = 2;

  /** A B-spline or NURBS patch on the unit square, with clamped knots. */
  struct GismoPatch
  {
    Patch patch;
    /** Empty for a polynomial patch. */
    std::vector<double> weights;
    /** Its file and line. */
    std::string name;
    /** The number by which interfaces name it. */
    int id = -1;
    bool is_turned = false;

    /** The same surface with u running backwards. */
    void
    turn_over();

    Curve
    side(unsigned int side) const;
  };

  /** For every patch, with ones for a polynomial one; empty if all are. */
  std::vector<std::vector<double>>
  weights_of(const std::vector<GismoPatch> &patches);

  /** The planar geometry in a file of G+Smo's XML format. */
  struct GismoFile
  {
    /** The numbers in an element, with its file and line. */
    struct Table
    {
      std::vector<double> numbers;
      std::string name;
    };

    /** Throws InputError, naming @p path and the line. */
    GismoFile(std::string text, const std::string &path);

    std::string path;
    std::vector<BoundaryCurve> curves;
    std::vector<GismoPatch> patches;
    /** Sentences on what was skipped. */
    std::vector<std::string> notes;
    /** The version of map.xml; 0 if harmap did not write the file. */
    unsigned int format = 0;
    /** The latter is read only if harmap wrote the file. */
    Table interfaces, boundary_ids;
    /** From format 2 on. */
    Table inner_lines, cracks, motions, periodic_pairs;
    /** Each name with its patches. */
    std::vector<std::pair<std::string, Table>> materials;
  };
} // namespace harmap
