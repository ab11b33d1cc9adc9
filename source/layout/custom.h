#pragma once
#include "layout/layout.h"

#include <harmap/layout/parameters.h>

namespace harmap
{
  /** The user's vertices and quadrilaterals; throws InputError if they make no
   * layout for the outline. */
  Layout
  custom_layout(const Outline &outline, const LayoutParameters &parameters);
} // namespace harmap
