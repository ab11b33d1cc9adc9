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

  /** These use OpenCASCADE, and so belong in run_in_child(). */
  std::vector<CadEdge>
  step_edges(const std::string &text, const std::string &path);

  std::vector<CadEdge>
  iges_edges(const std::string &text, const std::string &path);
} // namespace harmap::drawing
