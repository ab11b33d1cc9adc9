#include "space/declare.h"

namespace harmap
{
  void
  declare(Declarations &list, SpaceParameters &parameters)
  {
    list.integer(
      "Space/Degree",
      parameters.degree,
      0,
      6,
      "The degree of the patches, 2 to 6; 0 takes the outline's, at least 2. "
      "Curves of a higher degree are fitted within Geometry/Tolerance.");
    list.integer("Space/Knot spans",
                 parameters.knot_spans,
                 1,
                 4096,
                 "The fewest spans on a patch edge. The outline's own knots "
                 "are always kept.");
    list.integer(
      "Space/Refinements",
      parameters.refinements,
      0,
      12,
      "How often every span is bisected. A list of schemes or a control is "
      "solved again on the finer knots; the default map keeps its shape.");
  }
} // namespace harmap
