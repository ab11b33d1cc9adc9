#pragma once
#include "io/import/space_curve.h"

namespace harmap::drawing
{
  /** An edge in a STEP or IGES file, in the file's own unit. */
  struct CadEdge
  {
    /** The face that it bounds, from 1; 0 if it is loose. */
    unsigned int face;
    SpaceCurve curve;
  };

  struct CadModel
  {
    std::vector<CadEdge> edges;
    /** In millimetres. */
    double unit = 1;
    /** The faces and loose edges that are hidden, or only construction or
     * annotation. */
    std::size_t n_hidden = 0;
    /** How the faces were chosen from a solid. */
    std::string note = {};
  };

  /** These use OpenCASCADE, and so belong in run_in_child(). */
  CadModel
  step_edges(const std::string &text, const Source &source);

  CadModel
  iges_edges(const std::string &text, const Source &source);
} // namespace harmap::drawing
