#pragma once
#include "io/import/cad/edges.h"

#include <TopoDS_Face.hxx>

namespace harmap::drawing
{
  /** Faces in one plane, with a sentence on how they were chosen from a solid.
   */
  struct PlanarFaces
  {
    std::vector<TopoDS_Face> faces;
    std::string note;
  };

  /**
   * The faces that stand for some of a shape's: themselves if they lie in one
   * plane, or else the planar face that was asked for, or else the
   * cross-section of a prism. Otherwise it throws an InputError that lists the
   * planar faces.
   * @p unit is the file's, in millimetres.
   */
  PlanarFaces
  planar_faces(const TopoDS_Shape &shape,
               const std::vector<TopoDS_Face> &faces,
               double unit,
               const Source &source);
} // namespace harmap::drawing
