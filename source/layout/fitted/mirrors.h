#pragma once
#include "outline/loop_path.h"

namespace harmap::meshing
{
  /** Where the two curves of a seam lie on their loops. The begin of each is
   * across from the end of the other. */
  struct Mirror
  {
    struct Side
    {
      unsigned int loop;
      double begin, end;
    };

    std::array<Side, 2> sides;

    /** Makes the ascending positions of each loop match across the seam. Those
     * within a share of a loop's length are one. */
    void
    match(const std::vector<LoopPath> &paths,
          double share,
          std::vector<std::vector<double>> &positions) const;
  };

  /** One for each seam of an outline, given the paths of its loops. */
  std::vector<Mirror>
  mirrors_of(const Outline &outline, const std::vector<LoopPath> &paths);
} // namespace harmap::meshing
