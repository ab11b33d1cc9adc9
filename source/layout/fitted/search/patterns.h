#pragma once
#include "base/numbers.h"

#include <array>
#include <cstdint>
#include <vector>

namespace harmap::meshing
{
  /** The most vertices on a pattern's rim, and the most faces at one of them.
   */
  constexpr unsigned int longest_rim = 10, widest_fan = 4;

  /** A way to fill a polygon. The vertices of its rim come first,
   * counter-clockwise, then the inner ones. */
  struct Pattern
  {
    /** The number of faces at each vertex of the rim. */
    std::array<std::uint8_t, longest_rim> fans;
    unsigned int n_inner, n_triangles;
    /** The sum of angle_estimate() around the inner vertices. */
    double inner_distortion;
    std::vector<std::vector<std::uint8_t>> faces;
  };

  /** Close to the distortion that face_cost() finds in an angle, but finite. */
  inline double
  angle_estimate(const double angle)
  {
    const double x = (angle - pi / 2) * (angle - pi / 2);
    return x * (1 + 2.4 * x * x);
  }

  /**
   * The fillings of a polygon in all rotations, the ones with fewer faces
   * first: with up to six quadrilaterals, or with up to four faces of either
   * kind.
   */
  const std::vector<Pattern> &
  patterns(unsigned int rim_size, bool with_triangles);
} // namespace harmap::meshing
