#pragma once
#include "layout/layout.h"

#include <harmap/layout/parameters.h>

/**
 * The layouts on a convex reference domain, for an outline of one loop. They
 * throw InputError for an outline on which they cannot be valid.
 */
namespace harmap
{
  using ReferenceDomain = LayoutParameters::ReferenceDomain;

  /** One patch on the unit square. Four given curves are its sides. */
  Layout
  single_layout(const Outline &outline, ReferenceDomain domain);

  /** Patches around a centre. 2n given curves are the sides of a regular
   * 2n-gon. */
  Layout
  leaf_layout(const Outline &outline, ReferenceDomain domain);

  /** A patch along each side, with the boundary at v = 0, around a core. */
  Layout
  ring_layout(const Outline &outline, ReferenceDomain domain);
} // namespace harmap
