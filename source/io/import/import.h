#pragma once
#include "base/declarations.h"
#include "io/import/drawing.h"

#include <harmap/outline/outline.h>

#include <optional>

namespace harmap
{
  /** The curves of a drawing or a point list, as its reader hands them over. */
  struct Drawing
  {
    drawing::Source source;
    Stretches curves;
  };

  /**
   * Reads a DXF, SVG, STEP, IGES or point file, told by its content or else by
   * its extension. Gives nothing for any other XML file. @p tolerance is
   * relative to the drawing's size.
   */
  std::optional<Drawing>
  read_drawing(const std::string &path,
               const ImportParameters &parameters,
               double tolerance,
               bool keeps_inner_lines = false);

  /** One more than the highest boundary id; 0 if there are no curves. */
  unsigned int
  next_boundary_id(const std::vector<BoundaryCurve> &curves);

  /** Adds the circle or the box that the parameters ask for, if any, with new
   * boundary ids. */
  void
  add_far_field(std::vector<BoundaryCurve> &curves,
                const ImportParameters &parameters);

  void
  declare(Declarations &declarations, ImportParameters &parameters);
} // namespace harmap
