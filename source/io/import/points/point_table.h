#pragma once
#include "io/import/drawing.h"

namespace harmap::drawing
{
  /** A row of a point list. */
  struct ListedPoint
  {
    Point at;
    std::size_t line;
    /** Whether a blank line or a heading comes before it. */
    bool follows_break = false;
  };

  using PointList = std::vector<ListedPoint>;

  struct PointTable
  {
    PointList points;
    /** The unit in the last digit of the most finely written coordinate. */
    double resolution;
  };

  /** The coordinates in a table with any separators, titles and header. */
  PointTable
  read_point_table(const std::string &text, Source &source);

} // namespace harmap::drawing
