#pragma once
#include "io/import/svg/document.h"
#include "io/import/svg/geometry.h"

namespace harmap::drawing
{
  /** An element, read within a viewport of a size, which is NaN if unknown. */
  struct SvgElement
  {
    pugi::xml_node node;
    std::string place;
    Point viewport;
    /** Its own, which may set the geometry of a shape. */
    Style style = {};

    /** An attribute, or the property that replaces it. */
    std::string
    text(const char *name) const;

    /** A length along x (axis 0), y (1) or neither (2). */
    double
    length(const char *name, unsigned int axis, double fallback = 0) const;

    Point
    point(const char *x, const char *y, Point fallback = {}) const;

    /** The corner and the size in the attribute viewBox, if there is one. */
    std::optional<std::array<Point, 2>>
    view_box() const;

    /** The map from the view box into a rectangle of this size at the origin.
     */
    Affine
    view_transform(Point size) const;

    /** The geometry of a path or a basic shape; nothing for other elements. */
    std::optional<std::vector<Subpath>>
    subpaths(Source &source) const;
  };
} // namespace harmap::drawing
