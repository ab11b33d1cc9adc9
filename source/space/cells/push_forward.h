#pragma once
#include "space/cells/knot_span.h"
#include "space/cells/mesh.h"

namespace harmap
{
  /** A cell, or one side of a face, in the patch coordinates. */
  struct PatchValues
  {
    KnotSpan span;
    /** The patch side that the face looks towards; no_index for a cell. */
    unsigned int side;
    std::vector<Vector2<Pack>> points;
    std::vector<Pack> weights;
    /** Of the space and, on a cell, of the subspace if there is one. */
    std::vector<Shapes> shapes;
  };

  /**
   * The element in the reference domain. The reference map is evaluated at the
   * quadrature points themselves, so its knots need not be those of the cells.
   */
  Element
  push_forward(PatchValues values, const Mesh::Content &content);

  /** The interface between two one-sided faces. */
  Element
  joined(Element first, Element second);
} // namespace harmap
