#pragma once
#include "io/import/space_curve.h"

namespace harmap::drawing
{
  /** A group code of a DXF file, with its value. */
  struct Group
  {
    int code;
    std::string value;
    /** In a binary file, the line that the value would have in a text file. */
    std::size_t line;
  };

  /** An entity or a table entry: the groups from one code 0 to the next. */
  struct Record
  {
    const Source *source;
    /** In capitals. */
    std::string type;
    std::size_t line;
    std::vector<Group> groups = {};
    /** The VERTEX records of a POLYLINE. */
    std::vector<Record> vertices = {};

    /** "part.dxf, line 12 (ARC)". */
    std::string
    place() const;

    const Group *
    find(int code) const;

    std::string
    text(int code, const std::string &fallback = "") const;

    double
    number(const Group &group) const;

    /** Throws if the group is missing and there is no fallback. */
    double
    number(int code, std::optional<double> fallback = std::nullopt) const;

    int
    integer(int code, int fallback = 0) const;

    std::vector<double>
    numbers(int code) const;

    /** The point in the groups code, code + 10 and code + 20. */
    Vector3
    point(int code) const;

    std::vector<Vector3>
    points(int code) const;
  };

  bool
  is_binary_dxf(std::string_view bytes);

  std::vector<Record>
  read_records(const std::string &content, const Source &source);

  /** The entity's object coordinate system, from its extrusion direction. */
  Frame
  object_frame(const Record &entity);

  /** The curves that an entity draws; nothing if it is of another kind. */
  std::optional<std::vector<SpaceCurve>>
  entity_curves(const Record &entity);
} // namespace harmap::drawing
