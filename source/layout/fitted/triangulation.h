#pragma once
#include "layout/fitted/mesh.h"

#include <optional>

namespace harmap::meshing
{
  /**
   * A Delaunay mesh of the region, graded by the size of its features, whose
   * triangles stay valid when their boundary edges are curved. It adds its
   * vertices, and room for them to slide, to the samples. Nothing if the
   * outline has gaps too narrow to resolve.
   */
  std::optional<Mesh>
  triangulate(const Outline &outline, Samples &samples);
} // namespace harmap::meshing
