#pragma once
#include "io/import/cad/facet.h"

namespace harmap::drawing
{
  /** The faces of one solid. */
  using Body = std::vector<const Facet *>;

  /** Bodies that are prisms along one axis, and have one cross-section. */
  struct Prisms
  {
    Vector3 axis;
    /** The ends that make up that section; they may lie in different planes. */
    std::vector<const Facet *> ends;
    /** Of the shortest body and of the longest; for a stack, its height. */
    std::array<double, 2> lengths;
  };

  /**
   * Each way to see the bodies as prisms; only boxes have several. Every face
   * of a prism lies in one of two planes across the axis, or runs along the
   * axis between them. Several prisms have a section if one plane cuts them
   * all, or if they are a stack of equal ones.
   */
  std::vector<Prisms>
  as_prisms(const std::vector<Body> &bodies);
} // namespace harmap::drawing
