#pragma once
#include "space/extraction.h"
#include "space/mesh.h"

namespace harmap
{
  /** What FEValues gives on a cell, or on one side of a face, in the patch
   * coordinates. */
  struct PatchValues
  {
    KnotSpan span;
    /** The patch side that the face looks towards; no_index for a cell. */
    unsigned int side;
    std::vector<Vector2<Pack>> points;
    std::vector<Pack> weights;
    /** The shape functions of FE_Q. */
    Shapes lagrange;
  };

  /**
   * The element in the reference domain. The reference map is evaluated at the
   * quadrature points themselves, so its knots need not be those of the cells.
   */
  Element
  push_forward(const PatchValues &values,
               const std::vector<double> &nodes,
               const Space &space,
               const Mesh::Content &content);

  /** The interface between two one-sided faces. */
  Element
  joined(Element first, Element second);
} // namespace harmap
