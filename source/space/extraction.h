#pragma once
#include "space/element.h"
#include "space/knot_mesh.h"
#include "space/space.h"

namespace harmap
{
  /** Where a cell lies in its patch. */
  struct KnotSpan
  {
    unsigned int patch;
    CellFrame frame;
    Point lower, upper;

    Point
    centre() const
    {
      return 0.5 * (lower + upper);
    }
  };

  /**
   * Bezier extraction onto FE_Q: writes the B-splines of a space on a knot span
   * as combinations of the shape functions, by a Kronecker product.
   *
   * @p lagrange holds the shape functions in the cell's lexicographic order,
   * and @p nodes their support points along an axis. On a face, which looks
   * towards the patch side @p side, only two layers of B-splines have a
   * gradient and are kept; @p side is no_index for a cell.
   */
  Shapes
  extract(const Shapes &lagrange,
          const std::vector<double> &nodes,
          const Space &space,
          const KnotSpan &span,
          unsigned int side);
} // namespace harmap
