#pragma once
#include "outline/face_choice.h"

#include <harmap/outline/outline.h>

namespace harmap
{
  /** Whether the parameters ask for an outline with a Partition. */
  inline bool
  is_partitioned(const GeometryParameters &geometry)
  {
    return has_materials(geometry) || !geometry.periodic.empty() ||
           geometry.open_lines != GeometryParameters::OpenLines::drop;
  }

  /** For each curve, whether the outline has no use for it. */
  std::vector<bool>
  idle_curves(const FaceChoice &choice, const GeometryParameters &geometry);

  /**
   * The outline of an arrangement that has no idle curves; docs/materials.md
   * gives its boundary ids. @p names are those of the curves' sources, and the
   * @p tolerance is a length. Throws InputError if no map can cover the faces.
   */
  Outline
  partitioned_outline(Network network,
                      const std::vector<std::string> &names,
                      const GeometryParameters &geometry,
                      double tolerance);
} // namespace harmap
