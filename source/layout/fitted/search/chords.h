#pragma once
#include "base/random.h"
#include "layout/fitted/search/objective.h"

namespace harmap::meshing
{
  /**
   * Shrinks the chord of quadrilaterals through a side of a face to a line,
   * which merges structured blocks. The change is kept if the cost rises by
   * less than an allowance.
   */
  bool
  collapse_chord(Mesh &mesh,
                 Objective &objective,
                 unsigned int face,
                 unsigned int side,
                 Random &random,
                 double allowance);

  /**
   * Cuts each triangle of a draft into three quadrilaterals, and the other
   * faces along the chords that this starts; or else every face, through the
   * middle of all its sides.
   */
  void
  subdivide(Mesh &mesh, bool every_face);
} // namespace harmap::meshing
