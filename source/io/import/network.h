#pragma once
#include "io/import/drawing.h"

namespace harmap::drawing
{
  /** Curves with the vertices at which their ends meet. */
  class Network
  {
  public:
    /** A curve on a walk. */
    struct Step
    {
      std::size_t curve;
      bool reversed;
    };

    /** Ends within a distance of each other share a vertex. */
    Network(Curves curves, double distance);

    /** Shrinks the curves that are smaller than a size to points, and gives
     * their number. */
    std::size_t
    remove_slivers(double size);

    /** Keeps the first of curves that coincide within a distance, and gives the
     * number of the others. */
    std::size_t
    remove_duplicates(double distance);

    /** Joins loose ends that are within a distance of each other. */
    void
    close_gaps(double distance);

    /** Makes one line of lines that continue each other within a distance. */
    void
    merge_lines(double distance);

    /** The longest walks through vertices of two curves; each curve is on one.
     */
    std::vector<std::vector<Step>>
    chains() const;

    /** In the given order, each ending exactly at its vertices. */
    const Curves &
    curves() const
    {
      return all;
    }

  private:
    /** The number of curve ends at each vertex. */
    std::vector<unsigned int>
    valences() const;

    /** Drops the marked curves, and moves the others' ends to their vertices.
     * Gives the number dropped. */
    std::size_t
    update(const std::vector<bool> &dropped);

    Curves all;
    std::vector<std::array<std::size_t, 2>> ends;
    std::vector<Point> vertices;
  };

  /** The distance within which ends are taken as one before anything else: the
   * tolerance, but too little to swallow detail. */
  double
  weld_distance(const Source &source, double size);

  /** The curves without slivers, duplicates and small gaps, at an even speed.
   * Their boundary ids count the chains that they form. */
  Curves
  tidied(const Curves &curves, Source &source);
} // namespace harmap::drawing
