#pragma once
#include "base/declarations.h"

#include <harmap/io/import_parameters.h>
#include <harmap/outline/outline.h>

#include <optional>

namespace harmap
{
  /** What a drawing or a point list adds to an outline. */
  struct ImportedCurves
  {
    std::vector<BoundaryCurve> curves;
    /** Sentences on what was skipped or assumed, each naming the file. They
     * belong in the progress output, and after any error about the outline. */
    std::vector<std::string> notes;
  };

  /**
   * Reads a DXF, SVG, STEP, IGES or point file, told by its extension or else
   * by its content. Gives nothing for any other XML file. Boundary ids count
   * from
   * @p first_id, and @p tolerance is relative to the drawing's size.
   */
  std::optional<ImportedCurves>
  import_curves(const std::string &path,
                const ImportParameters &parameters,
                double tolerance,
                unsigned int first_id = 0);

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
