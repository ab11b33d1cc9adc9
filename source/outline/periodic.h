#pragma once
#include "outline/face_choice.h"

/** Finding the sides that the motions of Geometry/Periodic take onto each
 * other. */
namespace harmap
{
  /** A motion takes the first curve onto the second. Both steps have the region
   * on their left, and so run against each other. */
  struct PeriodicMatch
  {
    std::array<Step, 2> steps;
    unsigned int motion;
  };

  Motion
  inverse(const Motion &motion);

  Curve
  image(const Motion &motion, Curve curve);

  /** The point that a rotation leaves in its place. */
  Point
  centre_of(const Motion &rotation);

  /** As Geometry/Periodic gives it. */
  std::string
  motion_text(const Motion &motion);

  /** Where the boundary has to be cut for its vertices to go to vertices. */
  std::vector<Cut>
  periodic_cuts(const FaceChoice &choice,
                const std::vector<Motion> &motions,
                double tolerance);

  /** Throws InputError, with the place, if sides match only nearly or in part,
   * or if a motion pairs none. */
  std::vector<PeriodicMatch>
  periodic_matches(const FaceChoice &choice,
                   const std::vector<Motion> &motions,
                   double tolerance);

  /** For Network::move(): where ends have to be to match exactly. */
  std::map<unsigned int, Point>
  periodic_ends(const Network &network,
                const std::vector<Motion> &motions,
                const std::vector<PeriodicMatch> &matches);
} // namespace harmap
