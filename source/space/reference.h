#pragma once
#include "space/equation.h"

namespace harmap
{
  /**
   * The map r from each patch to the layout's reference domain: bilinear, or on
   * the disc the Coons patches of the arcs, interpolated in the space.
   */
  SharedPatches
  reference_map(const Outline &outline,
                const Layout &layout,
                const Space &space);

  /** The layout's own first guess, or the Coons patches of the boundary and
   * straight interfaces. */
  Vector
  coons_guess(const Layout &layout,
              const Space &space,
              const Constraints &boundary);
} // namespace harmap
