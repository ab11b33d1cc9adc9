#pragma once
#include "base/expected.h"
#include "layout/layout.h"

/**
 * The layouts on a convex reference domain, for an outline of one loop. They
 * refuse an outline on which they cannot be valid.
 */
namespace harmap
{
  using ReferenceDomain = LayoutParameters::ReferenceDomain;

  /** One patch on the unit square. Four given curves are its sides. */
  Expected<Layout>
  single_layout(const Outline &outline, ReferenceDomain domain);

  /** Patches around a centre. 2n given curves are the sides of a regular
   * 2n-gon. */
  Expected<Layout>
  leaf_layout(const Outline &outline, ReferenceDomain domain);

  /** A patch along each side, with the boundary at v = 0, around a core. */
  Expected<Layout>
  ring_layout(const Outline &outline, ReferenceDomain domain);
} // namespace harmap
