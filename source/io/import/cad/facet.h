#pragma once
#include "io/import/space_curve.h"

#include <TopoDS_Face.hxx>

namespace harmap::drawing
{
  /** What a face of a solid is like, whatever kind of surface the file gives
   * for it. Lengths are in millimetres. */
  struct Facet
  {
    explicit Facet(const TopoDS_Face &face);

    /** The least and the greatest coordinate of its points along a direction.
     */
    std::array<double, 2>
    extent(const Vector3 &direction) const;

    /** Whether a point, moved along the normal, is inside a planar face and
     * clear of its edges. */
    bool
    covers(const Vector3 &point) const;

    /** Sets the area and the centre, which takes longer. */
    void
    measure();

    TopoDS_Face face;
    /** Samples of its edges and, if it is curved, of its inside. */
    std::vector<Vector3> points;
    /** Samples of its surface's unit normal, of either sign. */
    std::vector<Vector3> normals;

    bool is_planar = false;
    /** Of a planar face. Its greatest component is positive. */
    Vector3 normal;
    Vector3 centre;
    double area = 0;
  };
} // namespace harmap::drawing
