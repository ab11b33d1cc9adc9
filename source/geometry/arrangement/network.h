#pragma once
#include "geometry/cutting.h"
#include "geometry/joining.h"

#include <map>

namespace harmap
{
  /** A change to a drawing that its author should hear of. */
  struct Repair
  {
    enum class Kind
    {
      duplicate,
      gap,
      overshoot,
      stray
    } kind;
    unsigned int source;
    /** The ends of what was dropped, or of the gap. */
    std::array<Point, 2> ends;
  };

  /** Clamped curves with the vertices at which their ends meet. Ends are
   * numbered as in joining.h. */
  class Network
  {
  public:
    /** Ends within the distance @p weld share a vertex. */
    Network(Stretches curves, double weld);

    /** Cuts the curves at the places that junctions() or crossings() finds, and
     * keeps each stretch once. After both, curves meet only in vertices. */
    void
    split(
      const std::function<std::vector<Cut>(const Stretches &, double)> &find);

    /** Undoes the cuts at which nothing else meets any more. The sources that
     * were given must differ from each other. */
    void
    rejoin();

    /** Shrinks the curves that are smaller than a size to points. */
    void
    remove_slivers(double size);

    /** Keeps the first of curves between the same vertices that coincide within
     * a distance. */
    void
    remove_duplicates(double distance);

    /** Drops the marked curves, and gives their number. */
    std::size_t
    remove(const std::vector<bool> &dropped);

    /** Moves the vertices of some ends; the next split() welds them anew. */
    void
    move(const std::map<unsigned int, Point> &targets);

    /** Makes one line of lines that continue each other within a distance. */
    void
    merge_lines(double distance);

    /** The longest walks through vertices of two curves; each curve is on one.
     */
    std::vector<Walk>
    chains() const;

    /** The ends at each vertex; some vertices have none. */
    std::vector<std::vector<unsigned int>>
    stars() const;

    /** In the given order, each ending exactly at its vertices. */
    const Stretches &
    curves() const
    {
      return all;
    }

    unsigned int
    vertex(const unsigned int end) const
    {
      return ends[end];
    }

    Point
    point(const unsigned int end) const
    {
      return vertices[ends[end]];
    }

    /** The curve that starts at an end. */
    Curve
    leaving(unsigned int end) const;

    /** The direction in which it does. */
    Point
    heading(const unsigned int end) const
    {
      return unit(secant(leaving(end), weld));
    }

    /** Whether the curve after this one is the next piece of the same source.
     */
    bool
    is_continued(unsigned int curve) const;

    double weld;
    std::size_t n_slivers = 0;
    std::vector<Repair> repairs;

  private:
    void
    weld_ends();

    /** Removes the slivers and the duplicates. */
    void
    prune();

    Stretches all;
    /** The curves before their first cut, by source. */
    std::map<unsigned int, Curve> uncut;
    /** The vertex at each end. */
    std::vector<unsigned int> ends;
    std::vector<Point> vertices;
  };
} // namespace harmap
