#pragma once
#include "solver/control/controlled_map.h"

/** The controls at the walls, which act on the refined map. Both throw
 * NoCertificate if they fall short. */
namespace harmap
{
  /**
   * Slides the control map along the walls by the t or the q variant, and takes
   * out the skew that this leaves by the least distortion of the map, with more
   * knots where it is held by a corner.
   */
  void
  make_orthogonal(Task &task,
                  ControlledMap &controlled,
                  const std::vector<Wall> &walls,
                  double skew_before);

  /** Gives the first knot span at the walls its thickness. */
  void
  add_layers(Task &task,
             ControlledMap &controlled,
             const std::vector<Wall> &walls);
} // namespace harmap
