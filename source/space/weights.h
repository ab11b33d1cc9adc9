#pragma once
#include "space/space.h"

namespace harmap
{
  /**
   * A NURBS weight for each basis function. On the boundary they are those of
   * the layout's paths, on interfaces they are one, and between these they are
   * positive and as smooth as the space. The weights of an arc fade out within
   * about its own length, as measured on the map x.
   */
  Vector
  blended_weights(const Outline &outline,
                  const Layout &layout,
                  const Space &space,
                  const Vector &x);
} // namespace harmap
