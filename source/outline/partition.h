#pragma once
#include <harmap/motion.h>
#include <harmap/outline/outline.h>

namespace harmap
{
  /**
   * How the parts of an outline hang together. Each face of the drawing is a
   * part with curves of its own, so a line between two faces is there twice.
   */
  struct Partition
  {
    /**
     * Two curves with the same knots and weights, whose loops pass them in
     * opposite directions. Their control points are the same, or else a motion
     * takes those of the first onto those of the second.
     */
    struct Seam
    {
      enum class Kind
      {
        inner_line,
        crack,
        periodic
      };

      Kind kind;
      std::array<unsigned int, 2> curves;
      /** For a periodic one, an index into the motions. */
      unsigned int motion = 0;
    };

    std::vector<std::string> material_names;
    /** For each part, an index into the names; empty if these are. */
    std::vector<unsigned int> materials;
    std::vector<Motion> motions;
    std::vector<Seam> seams;

    /** That which takes a seam's first curve onto its second. */
    Motion
    motion_of(const Seam &seam) const
    {
      return seam.kind == Seam::Kind::periodic ? motions[seam.motion] :
                                                 Motion();
    }
  };
} // namespace harmap
