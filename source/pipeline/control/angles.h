#pragma once
#include "pipeline/control/controlled_map.h"

/**
 * The controls of the angles at patch sides, on the refined map. What the
 * control map leaves of kinks and skew is taken out by the least distortion of
 * the map, with more knots where a vertex holds it.
 */
namespace harmap
{
  /** Leaves a map alone whose L_Gamma is a small enough share of the earlier
   * one. */
  void
  straighten_interfaces(Task &task, Solution &map, double kinks_before);

  /** Slides the control map along the walls by the t or the q variant first.
   * Throws NoCertificate if it falls short. */
  void
  make_orthogonal(Task &task,
                  ControlledMap &controlled,
                  const std::vector<Wall> &walls,
                  double skew_before);

  /** The terms of L_Gamma. */
  std::vector<SideTerm>
  kinks(const Solution &solution);

  std::vector<WallPoint>
  wall_points(const Solution &solution, const std::vector<Wall> &walls);

  /** A share of an earlier L_perp, or at least of that of a tenth of a radian
   * everywhere. */
  double
  skew_limit(const std::vector<WallPoint> &points, double before, double share);
} // namespace harmap
