#pragma once
#include <harmap/outline/outline.h>

namespace harmap
{
  /** The control points of an outline that have to move together: where curves
   * meet, where a closed curve repeats itself, and across a seam. */
  class Ties
  {
  public:
    explicit Ties(const Outline &outline);

    /** Gives tied points the mean of their vectors, turned as the periodic
     * motions turn them. This is an orthogonal projection, and so its own
     * transpose. */
    void
    project(std::vector<std::vector<Point>> &motion) const;

  private:
    struct Member
    {
      unsigned int curve, index;
      /** Against the first of its group. */
      double angle;
    };

    struct Group
    {
      std::vector<Member> members;
      /** At the centre of a rotation. */
      bool is_fixed = false;
    };

    std::vector<Group> groups;
  };
} // namespace harmap
