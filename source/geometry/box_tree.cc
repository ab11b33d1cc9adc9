#include "geometry/box_tree.h"

// Boost 1.74 warns of headers that it includes itself.
#define BOOST_ALLOW_DEPRECATED_HEADERS

#include <boost/geometry/geometries/box.hpp>
#include <boost/geometry/geometries/point.hpp>
#include <boost/geometry/index/rtree.hpp>
#include <boost/iterator/function_output_iterator.hpp>

namespace harmap
{
  namespace
  {
    namespace bg = boost::geometry;
    using Rectangle =
      bg::model::box<bg::model::point<double, 2, bg::cs::cartesian>>;
    using Entry = std::pair<Rectangle, unsigned int>;

    Rectangle
    rectangle(const Box &box)
    {
      return {{box.low.x, box.low.y}, {box.high.x, box.high.y}};
    }
  } // namespace

  struct BoxTree::Index : bg::index::rtree<Entry, bg::index::linear<8>>
  {
    using rtree::rtree;
  };

  BoxTree::BoxTree(const std::vector<Box> &boxes)
  {
    std::vector<Entry> entries;
    for (unsigned int i = 0; i < boxes.size(); ++i)
      if (std::isfinite(boxes[i].size()))
        entries.emplace_back(rectangle(boxes[i]), i);
    index = std::make_shared<const Index>(entries.begin(), entries.end());
  }

  std::vector<unsigned int>
  BoxTree::meeting(const Box &region) const
  {
    std::vector<unsigned int> found;
    index->query(bg::index::intersects(rectangle(region)),
                 boost::make_function_output_iterator(
                   [&](const Entry &entry) { found.push_back(entry.second); }));
    std::sort(found.begin(), found.end());
    return found;
  }
} // namespace harmap
