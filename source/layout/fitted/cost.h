#pragma once

namespace harmap::meshing
{
  class Mesh;
  struct Face;
  struct Sample;

  /** What the search minimises, in units of one patch. */
  struct Prices
  {
    /** The price of a corner of about 47 or 133 degrees. */
    double distortion = 0.3;
    /** The price of a triangle; 0 once there must be none. */
    double triangle = 1;
    /** As FittedOptions::convex. */
    bool convex = false;
    /** The factor on the cube root of the number of control points, as in
     * Objective. */
    double size = 0;

    /** Whether the faces are yet to be subdivided, and need room for it. */
    bool
    is_draft() const
    {
      return triangle > 0;
    }
  };

  /** A face costs at least this if and only if its Coons patch is seen to fold.
   */
  constexpr double fold_cost = 1e8;

  /** The price of a face that keeps a wall from having its ring. */
  constexpr double broken_ring_cost = 1e6;

  /** The price of a face that touches a smooth wall in a vertex only. */
  constexpr double wall_contact_cost = 12;

  /** Whether a place on a wall is to have just two faces, with the edge between
   * them leaving it. */
  bool
  wants_two_faces(const Sample &sample);

  /**
   * One for the patch, and more for the angles of its Coons map at the corners
   * and along the curved sides, for their turning, for its elongation and
   * waist, and for any fault as part of a wall's ring.
   */
  double
  face_cost(const Mesh &mesh, const Face &face);
} // namespace harmap::meshing
