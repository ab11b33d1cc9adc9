#pragma once
#include "base/reject.h"
#include "io/gismo_file.h"
#include "spline/patch.h"

#include <harmap/map/map.h>

namespace harmap
{
  /** The rows of a table in map.xml. */
  class Rows
  {
  public:
    Rows(const GismoFile &file,
         const GismoFile::Table &table,
         const unsigned int width)
      : table(table)
      , n_patches(file.patches.size())
      , width(width)
    {
      if (table.numbers.size() % width != 0)
        reject(size(), "is incomplete");
    }

    std::size_t
    size() const
    {
      return table.numbers.size() / width;
    }

    double
    number(const std::size_t row, const unsigned int column) const
    {
      return table.numbers[row * width + column];
    }

    unsigned int
    whole(const std::size_t row,
          const unsigned int column,
          const double least,
          const double most) const
    {
      const double value = number(row, column);
      if (value < least || value > most || value != std::floor(value))
        reject(row,
               concat("has ",
                      value,
                      " in place of a whole number from ",
                      least,
                      " to ",
                      most));
      return static_cast<unsigned int>(value);
    }

    std::pair<unsigned int, unsigned int>
    patch_and_side(const std::size_t row, const unsigned int column) const
    {
      return {whole(row, column, 0, n_patches - 1),
              whole(row, column + 1, 1, 4) - 1};
    }

    /** G+Smo's row of eight numbers. */
    Map::Interface
    interface(const std::size_t row) const
    {
      const auto [p, a] = patch_and_side(row, 0);
      const auto [q, b] = patch_and_side(row, 2);
      return {{p, q}, {a, b}, whole(row, 6 + direction_along(a), 0, 1) == 0};
    }

    Map::BoundarySegment
    segment(const std::size_t row) const
    {
      const auto [patch, side] = patch_and_side(row, 0);
      const double begin = number(row, 2), end = number(row, 3);
      if (begin < 0 || end <= begin || end > 1)
        reject(row, "is no stretch of a side");
      return {patch, side, begin, end, whole(row, 4, 0, 4294967295.)};
    }

    [[noreturn]] void
    reject(const std::size_t row, const std::string &fault) const
    {
      harmap::reject(table.name,
                     "row ",
                     row + 1,
                     " of this element ",
                     fault,
                     ". The map is damaged; compute it again.");
    }

  private:
    const GismoFile::Table &table;
    std::size_t n_patches;
    unsigned int width;
  };

  std::vector<Map::Interface>
  interfaces_in(const GismoFile &file, const GismoFile::Table &table);

  std::vector<Map::BoundarySegment>
  segments_in(const GismoFile &file, const GismoFile::Table &table);

  /** What format 2 adds; empty for any other file without weights. */
  Map::Features
  features_in(const GismoFile &file);
} // namespace harmap
