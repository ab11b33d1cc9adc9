#pragma once
#include <harmap/point.h>

#include <algorithm>
#include <functional>
#include <vector>

namespace harmap
{
  /** An axis-parallel rectangle; empty at first. */
  struct Box
  {
    Point low{HUGE_VAL, HUGE_VAL};
    Point high{-HUGE_VAL, -HUGE_VAL};

    void
    add(const Point p)
    {
      low = {std::min(low.x, p.x), std::min(low.y, p.y)};
      high = {std::max(high.x, p.x), std::max(high.y, p.y)};
    }

    void
    add(const std::vector<Point> &points)
    {
      for (const Point p : points)
        add(p);
    }

    /** The longer side. */
    double
    size() const
    {
      return std::max(high.x - low.x, high.y - low.y);
    }

    Point
    centre() const
    {
      return (low + high) / 2;
    }

    Box
    grown(const double margin) const
    {
      return {low - Point(margin, margin), high + Point(margin, margin)};
    }

    bool
    meets(const Box &other) const
    {
      return low.x <= other.high.x && other.low.x <= high.x &&
             low.y <= other.high.y && other.low.y <= high.y;
    }
  };

  inline Box
  box_around(const std::vector<Point> &points)
  {
    Box box;
    box.add(points);
    return box;
  }

  /** The square with a centre and half a side. */
  inline Box
  box_around(const Point centre, const double radius = 0)
  {
    return Box{centre, centre}.grown(radius);
  }

  /** Finds those of many boxes that meet a given one. */
  class BoxTree
  {
  public:
    explicit BoxTree(const std::vector<Box> &boxes);

    /** Calls @p visit with the index of each box that meets @p region. */
    void
    search(const Box &region,
           const std::function<void(unsigned int)> &visit) const;

  private:
    /** The nodes are in pre-order: those under a node follow it, up to end. */
    struct Node
    {
      Box box;
      unsigned int end;
      /** For a leaf, the index of its box. */
      unsigned int item;
    };

    void
    build(Node *first, Node *last);

    std::vector<Node> nodes;
  };
} // namespace harmap
