#pragma once
#include "geometry/shapes.h"

#include <harmap/exceptions.h>

/** Cutting clamped curves where they meet. */
namespace harmap
{
  /** So many curves lie across each other that sorting them out would take
   * minutes. */
  struct Tangle : InputError
  {
    Tangle()
      : InputError("too many curves lie across each other to be sorted out. "
                   "Save the outline alone, or choose it with Geometry/Layers.")
    {}
  };

  /** A curve, and the parameter at which it is met by another or by itself. */
  using Cut = std::pair<unsigned int, double>;

  /** Where an end of one curve lies within a tolerance of the inside of
   * another; at a knot, if one is that near. */
  std::vector<Cut>
  junctions(const Stretches &curves, double tolerance);

  /** Where curves cross, further than a tolerance from their ends. */
  std::vector<Cut>
  crossings(const Stretches &curves, double tolerance);

  /** The same, and where curves that are tangent have all but merged. A cut
   * there takes the tip off a cusp. */
  std::vector<Cut>
  meetings(const Stretches &curves, double tolerance);

  /** Where the insides of two curves are parallel and within a tolerance. */
  std::vector<Cut>
  tangencies(const Stretches &curves, double tolerance);

  /** The curves in pieces; cuts within a tolerance are one. */
  Stretches
  cut(const Stretches &curves, std::vector<Cut> cuts, double tolerance);

  /** For each curve, the first one that traces the same line within a
   * tolerance, in either direction and with any knots; that may be itself. */
  std::vector<unsigned int>
  originals(const Stretches &curves, double tolerance);
} // namespace harmap
