#pragma once
#include "geometry/arrangement/network.h"

#include <optional>

namespace harmap
{
  /** A place where a drawing can be read in two ways. */
  struct Doubt
  {
    enum class Kind
    {
      /** Lines all but enclose something: a loop with a gap, or marks. */
      gap,
      /** Lines run far past the corners of a loop: a hole, or marks. */
      overshoots,
      /** A loop meets itself. */
      self_crossing,
      /** Two loops meet. */
      crossing,
      /** A line ends on others at both ends, and so parts two faces. */
      partition
    } kind;
    /** Two curves there, each with its place; these differ only at a gap. */
    std::array<unsigned int, 2> sources;
    std::array<Point, 2> places;
  };

  /** Lines as people draw them, sorted into those that bound faces and the
   * rest. */
  struct LineDrawing
  {
    /** The distances are those of Network and close_gaps(); the sources must
     * differ from each other. */
    LineDrawing(Stretches curves, double weld, double tolerance, double reach);

    /** The arrangement of all curves, with its small gaps closed. */
    Network drawn;

    /** The same without overshoots and stray lines, and with its repairs. Each
     * of its curves has two different faces beside it. */
    Network bounding;

    /** A gap or overshoots that may have cost a loop. */
    std::optional<Doubt> lost_loop;

    /** A vertex of more than two bounding curves. Without one, the even-odd
     * rule picks the faces. */
    std::optional<Doubt> branch;
  };
} // namespace harmap
