#pragma once
#include "space/cells/element.h"
#include "space/cells/knot_span.h"

namespace harmap
{
  /**
   * Bezier extraction onto FE_Q: writes the B-splines of a space on a knot span
   * as combinations of the shape functions, by a Kronecker product.
   *
   * @p lagrange holds the shape functions in the cell's lexicographic order,
   * and @p nodes their support points along an axis. @p side is as for
   * ActiveSplines.
   */
  Shapes
  extract(const Shapes &lagrange,
          const std::vector<double> &nodes,
          const Space &space,
          const KnotSpan &span,
          unsigned int side);
} // namespace harmap
