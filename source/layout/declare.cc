#include "layout/declare.h"

#include "base/text.h"
#include "layout/layout.h"

#include <harmap/exceptions.h>

namespace harmap
{
  namespace
  {
    /** Rows between semicolons, of `width` numbers between blanks or commas. */
    std::vector<std::vector<double>>
    parse_rows(const std::string &text, const std::size_t width)
    {
      std::vector<std::vector<double>> rows;
      for (const std::string &row : split(text, ";"))
        {
          rows.emplace_back();
          for (const std::string &word : split(row, " \t,()"))
            {
              const auto number = parse_number(word);
              if (!number)
                throw InputError(
                  concat("'", word, "' is not a finite number; correct it"));
              rows.back().push_back(*number);
            }
          if (width > 0 && rows.back().size() != width)
            throw InputError(concat("'",
                                    row,
                                    "' has ",
                                    rows.back().size(),
                                    " numbers; give ",
                                    width,
                                    " between semicolons"));
        }
      return rows;
    }

    unsigned int
    vertex_number(const double number)
    {
      if (number < 0 || number > 1e9 || number != std::floor(number))
        throw InputError(
          concat(number, " is not a vertex number; count the vertices from 0"));
      return static_cast<unsigned int>(number);
    }

  } // namespace

  void
  declare_points(Declarations &list,
                 const std::string &path,
                 std::vector<Point> &points,
                 const std::string &meaning)
  {
    list.add({path,
              "x y; x y; ...",
              meaning,
              [&points] { return joined(points, "; ", point_text); },
              [&points](const std::string &text) {
                points.clear();
                for (const auto &row : parse_rows(text, 2))
                  points.emplace_back(row[0], row[1]);
              }});
  }

  void
  declare(Declarations &list, LayoutParameters &parameters)
  {
    list.choice("Layout/Type",
                parameters.type,
                layout_names(),
                "The patches: one; n around a centre; one along each side, "
                "around a core; a quadrangulation of the region itself; those "
                "given below; or those of the input file. auto tries the "
                "layouts that can be valid and keeps the best.");
    list.choice("Layout/Reference domain",
                parameters.reference_domain,
                {"auto", "polygon", "disc"},
                "The convex domain of the layouts single, leaf and ring. auto "
                "takes the disc for an outline without convex corners.");

    declare_points(
      list,
      "Layout/Vertices",
      parameters.vertices,
      "For custom: the vertices in the reference domain, which should "
      "be convex. They are numbered from 0.");

    auto &quadrilaterals = parameters.quadrilaterals;
    list.add(
      {"Layout/Quadrilaterals",
       "a b c d; a b c d; ...",
       "For custom: the four vertices around each patch, in either direction.",
       [&quadrilaterals] {
         return joined(quadrilaterals, "; ", [](const auto &q) {
           return joined(q, " ", concat<unsigned int>);
         });
       },
       [&quadrilaterals](const std::string &text) {
         quadrilaterals.clear();
         for (const auto &row : parse_rows(text, 4))
           quadrilaterals.push_back({vertex_number(row[0]),
                                     vertex_number(row[1]),
                                     vertex_number(row[2]),
                                     vertex_number(row[3])});
       }});

    auto &starts = parameters.curve_starts;
    list.add(
      {"Layout/Curve starts",
       "a b c ...",
       "For custom: the boundary vertex at which each curve starts, going "
       "counter-clockwise from the first curve. If empty, the curves start at "
       "the boundary vertices, or at the polygon's corners, from the "
       "lowest-numbered one.",
       [&starts] { return joined(starts, " ", concat<unsigned int>); },
       [&starts](const std::string &text) {
         starts.clear();
         for (const auto &row : parse_rows(text, 0))
           for (const double number : row)
             starts.push_back(vertex_number(number));
       }});
  }
} // namespace harmap
