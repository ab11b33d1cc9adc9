#include "io/import/import.h"
#include "io/name_list.h"

namespace harmap
{
  void
  declare(Declarations &declarations, ImportParameters &parameters)
  {
    declare_names(
      declarations,
      "Geometry/Layers",
      parameters.layers,
      "The layers of a DXF file, or the groups and shapes of an SVG file, to "
      "read. Empty reads all that are visible.");
    declarations.choice(
      "Geometry/SVG region",
      parameters.svg_region,
      {"auto", "fills", "strokes"},
      "Whether the region of an SVG file is what is filled, or what its "
      "strokes enclose. auto takes the fills, unless there are none or they "
      "are small marks on a part in hairlines.");
    declarations.integer(
      "Geometry/Solid face",
      parameters.solid_face,
      0,
      1000000,
      "The planar face to read of a solid in a STEP or IGES file, counted from "
      "the largest. 0 reads the cross-section of a prism, and lists the planar "
      "faces of any other solid.");
    declarations.choice("Geometry/Point lists",
                        parameters.point_lists,
                        {"spline", "polygon"},
                        "What joins the points of a point list: splines from "
                        "corner to corner, or straight lines.");
    declarations.number(
      "Geometry/Corner angle",
      parameters.corner_angle,
      0,
      180,
      "A point list has a corner wherever it turns by more than this many "
      "degrees. 0 detects corners by comparing each turn with its neighbours.");
    declarations.choice(
      "Geometry/Boundary ids",
      parameters.boundary_ids,
      {"per loop", "per curve"},
      "What gets a boundary id of its own in a drawing or a point list. Ids "
      "count from 0 in the order of the files.");
    declarations.choice("Geometry/Far field",
                        parameters.far_field,
                        {"none", "circle", "box"},
                        "Puts a circle or a square around the files' curves, "
                        "which makes them holes in a flow domain.");
    declarations.number("Geometry/Far field size",
                        parameters.far_field_size,
                        0.75,
                        1000,
                        "The far field's radius, or half its side, as a "
                        "multiple of the size of what it surrounds.");
  }
} // namespace harmap
