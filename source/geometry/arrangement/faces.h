#pragma once
#include "geometry/arrangement/network.h"
#include "geometry/contacts.h"

namespace harmap
{
  /** The faces of an arrangement: of a network whose curves meet only in
   * vertices. Face 0 is the unbounded one. */
  class Faces
  {
  public:
    struct Face
    {
      /** With the face on their left, the outer one first. A curve that has the
       * face on both sides is walked twice. */
      std::vector<Walk> loops;
      double area = 0;
    };

    /** The network must outlive the faces, unchanged. */
    explicit Faces(const Network &network);

    std::size_t
    size() const
    {
      return faces.size();
    }

    const Face &
    operator[](const unsigned int face) const
    {
      return faces[face];
    }

    unsigned int
    left_of(const Step step) const
    {
      return face_of_loop[loop_of_tail[step.tail()]];
    }

    /** Whether a curve has the same face on both sides. */
    bool
    bounds_nothing(const unsigned int curve) const
    {
      return left_of({curve, false}) == left_of({curve, true});
    }

    /** The face that holds a point. */
    unsigned int
    at(Point point) const;

    /** A point in a bounded face, or beside it if the face is thinner than a
     * few weld distances. */
    Point
    inside(unsigned int face) const;

  private:
    /** The smallest loop that encloses a point counter-clockwise, apart from
     * those of one connected part; no_index if there is none. */
    unsigned int
    loop_around(Point point, unsigned int left_out) const;

    const Network &network;
    ArcSet set;
    std::vector<Face> faces;
    std::vector<unsigned int> loop_of_tail, face_of_loop, part_of_loop;
    std::vector<double> loop_areas;
  };
} // namespace harmap
