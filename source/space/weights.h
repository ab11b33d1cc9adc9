#pragma once
#include "space/space.h"

namespace harmap
{
  /**
   * A NURBS weight for each basis function. On the boundary they are those of
   * the layout's paths, and on interfaces they are one. Across a patch they
   * change linearly, so they are positive and add no kink to the paths' own.
   */
  Vector
  blended_weights(const Outline &outline,
                  const Layout &layout,
                  const Space &space);
} // namespace harmap
