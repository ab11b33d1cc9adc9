#pragma once
#include "space/cells/knot_mesh.h"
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

  /** Whether the face towards a patch side lies on that side, or on a knot as
   * often repeated as the degree. */
  bool
  is_only_continuous(const Space &space,
                     const KnotSpan &span,
                     unsigned int side);

  /** The B-splines that an element holds; the arrays are for u and v. */
  struct ActiveSplines
  {
    /**
     * On a face, which looks towards the patch side @p side, only two layers of
     * B-splines have a gradient and are kept; @p side is no_index for a cell.
     */
    ActiveSplines(const Space &space, const KnotSpan &span, unsigned int side);

    /** The knot at which the space's own span starts. */
    std::array<unsigned int, 2> knot = {};
    /** Of the B-splines on that span, those left out before the first that is
     * kept, and those kept. */
    std::array<unsigned int, 2> skipped = {}, count = {};
    /** The index along u runs fastest. */
    std::vector<unsigned int> dofs;
  };
} // namespace harmap
