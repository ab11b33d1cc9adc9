#pragma once
#include "io/import/drawing.h"

namespace harmap::drawing
{
  /** Reads the numbers and letters of an SVG attribute, which need no
   * separators where they are unambiguous. */
  class Scanner
  {
  public:
    /** @p place names the attribute in messages. */
    Scanner(std::string_view text, std::string place);

    /** The next character after any separators; 0 at the end. */
    char
    peek();

    char
    take();

    bool
    at_number();

    double
    number();

    Point
    point();

    /** An arc's flag, 0 or 1. */
    bool
    flag();

    /** The letters, or the percent sign, that follow at once. */
    std::string
    word();

    /** The unit in the last decimal place of the finest number so far. */
    double
    resolution() const
    {
      return std::pow(10., -decimals);
    }

    [[noreturn]] void
    expected(const std::string &what) const;

  private:
    std::string_view rest;
    std::string place;
    int decimals = 0;
  };

  /** A run of curves, each starting where the last one ends. */
  using Subpath = std::vector<Curve>;

  /** The path data in an attribute d. */
  std::vector<Subpath>
  parse_path(std::string_view data, const std::string &place, Source &source);

  Affine
  parse_transform(std::string_view text, const std::string &place);

  /** A length in user units; a percentage is a share of @p whole. */
  double
  parse_length(std::string_view text, double whole, const std::string &place);

  Subpath
  rounded_rectangle(Point corner, Point size, Point radii);
} // namespace harmap::drawing
