#pragma once
#include "geometry/cutting.h"
#include "geometry/joining.h"

namespace harmap
{
  /** Curves with the vertices at which their ends meet. */
  class Network
  {
  public:
    /** Ends within the distance @p weld share a vertex. */
    Network(Stretches curves, double weld);

    /** Cuts the curves at the places that junctions() or crossings() finds, and
     * keeps each stretch once. */
    void
    split(decltype(crossings) &find);

    /** Shrinks the curves that are smaller than a size to points. */
    void
    remove_slivers(double size);

    /** Joins loose ends that are within a distance of each other. */
    void
    close_gaps(double distance);

    /** Makes one line of lines that continue each other within a distance. */
    void
    merge_lines(double distance);

    /** The longest walks through vertices of two curves; each curve is on one.
     */
    std::vector<Walk>
    chains() const;

    /** In the given order, each ending exactly at its vertices. */
    const Stretches &
    curves() const
    {
      return all;
    }

    /** The numbers of curves that were removed. */
    std::size_t n_slivers = 0, n_duplicates = 0;

  private:
    void
    weld_ends();

    /** Removes the slivers, and keeps the first of curves that coincide. */
    void
    prune();

    /** The ends at each vertex. */
    std::vector<std::vector<unsigned int>>
    stars() const;

    /** Drops the marked curves, and moves the others' ends to their vertices.
     * Gives the number dropped. */
    std::size_t
    update(const std::vector<bool> &dropped);

    double weld;
    Stretches all;
    /** The vertex at each end. */
    std::vector<unsigned int> ends;
    std::vector<Point> vertices;
  };
} // namespace harmap
