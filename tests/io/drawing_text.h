#pragma once
#include "io/reading.h"

/** DXF and SVG files that a test spells out. */
namespace harmap
{
  /** Group codes and values, given between blanks, each on a line. */
  inline std::string
  dxf(const std::string &entities,
      const std::string &blocks = "",
      const std::string &tables = "",
      const std::string &header = "")
  {
    std::string text;
    for (const std::string &word :
         split(concat(header.empty() ?
                        "" :
                        "0 SECTION 2 HEADER " + header + " 0 ENDSEC ",
                      "0 SECTION 2 TABLES ",
                      tables,
                      " 0 ENDSEC 0 SECTION 2 BLOCKS ",
                      blocks,
                      " 0 ENDSEC 0 SECTION 2 ENTITIES ",
                      entities,
                      " 0 ENDSEC 0 EOF"),
               " "))
      text += word + '\n';
    return text;
  }

  inline std::string
  segment(const double x0, const double y0, const double x1, const double y1)
  {
    return concat(" 0 LINE 10 ",
                  exact_text(x0),
                  " 20 ",
                  exact_text(y0),
                  " 11 ",
                  exact_text(x1),
                  " 21 ",
                  exact_text(y1),
                  ' ');
  }

  inline const std::string
    plate =
      " 0 LWPOLYLINE 90 4 70 1 10 0 20 0 10 10 20 0 10 10 20 10 10 0 20 10 ",
    hole = " 0 CIRCLE 10 5 20 5 40 1 ";

  struct Dxf : Reading
  {
    Dxf()
    {
      name = "part.DXF";
    }
  };

  /** The page has room on all sides of the origin. */
  inline std::string
  svg(const std::string &body,
      const std::string &page = "width='5cm' viewBox='-50 -50 200 200'")
  {
    return concat(
      "<svg xmlns='http://www.w3.org/2000/svg' ", page, ">\n", body, "</svg>");
  }

  inline const std::string square = "<rect width='10' height='10'/>";

  struct Svg : Reading
  {
    Svg()
    {
      name = "icon.Svg";
    }
  };
} // namespace harmap
