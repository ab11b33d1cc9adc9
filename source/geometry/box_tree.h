#pragma once
#include <harmap/point.h>

#include <algorithm>
#include <memory>
#include <vector>

namespace harmap
{
  /** An axis-parallel rectangle; empty at first. */
  struct Box
  {
    Point low{HUGE_VAL, HUGE_VAL};
    Point high{-HUGE_VAL, -HUGE_VAL};

    void
    add(const Box &other)
    {
      low = {std::min(low.x, other.low.x), std::min(low.y, other.low.y)};
      high = {std::max(high.x, other.high.x), std::max(high.y, other.high.y)};
    }

    void
    add(const Point p)
    {
      add(Box{p, p});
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

  /** Finds those of many boxes that meet a given one, with Boost's R-tree,
   * which takes too long to compile for a header. */
  class BoxTree
  {
  public:
    explicit BoxTree(const std::vector<Box> &boxes);

    /** Of the box that a function gives for each item. */
    template <typename Item, typename Function>
    BoxTree(const std::vector<Item> &items, const Function &box_of)
      : BoxTree([&] {
        std::vector<Box> boxes(items.size());
        std::transform(items.begin(), items.end(), boxes.begin(), box_of);
        return boxes;
      }())
    {}

    /** The indices of the finite boxes that meet a region, ascending. */
    std::vector<unsigned int>
    meeting(const Box &region) const;

  private:
    struct Index;
    std::shared_ptr<const Index> index;
  };
} // namespace harmap
