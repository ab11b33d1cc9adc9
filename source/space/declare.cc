#include "space/declare.h"

#include "base/expression.h"
#include "base/quoting.h"
#include "base/text.h"
#include "layout/declare.h"

#include <harmap/exceptions.h>

#include <cmath>

namespace harmap
{
  namespace
  {
    /** A thinner layer, as a share of its span, is lost in round-off. */
    constexpr double thinnest_layer = 1e-9;
  } // namespace

  void
  declare(Declarations &list, SpaceParameters &parameters)
  {
    list.integer(
      "Space/Degree",
      parameters.degree,
      0,
      6,
      "The degree of the patches, 2 to 6; 0 takes the outline's, at least 2. "
      "Curves of a higher degree are fitted within Geometry/Tolerance.");
    list.integer("Space/Knot spans",
                 parameters.knot_spans,
                 0,
                 4096,
                 "The fewest spans on a patch edge. 0 leaves the knots to the "
                 "estimate, or takes 4 for a list of schemes or a control.");
    list.number("Space/Cell size",
                parameters.cell_size,
                0,
                HUGE_VAL,
                "The length of a cell's edge to aim at, in the file's unit. No "
                "edge is over 1.5 times as long, and bends get shorter ones. 0 "
                "gives a coarse map with cells of even cost.");
    std::string &function = parameters.cell_size_function;
    list.add({"Space/Cell size function",
              "an expression in x and y",
              "That length as a function of the place. With Space/Cell size, "
              "the smaller one counts.",
              [&function] { return function; },
              [&function](const std::string &text) {
                if (!text.empty())
                  static_cast<void>(Expression(text, {"x", "y"}));
                function = text;
              }});
    std::map<std::string, double> &sizes = parameters.material_cell_sizes;
    list.add(
      {"Space/Material cell sizes",
       "name: length; name: length; ...",
       "That length in some of Geometry/Materials, in place of Space/Cell "
       "size. A knot line that a material needs runs on through its "
       "neighbours.",
       [&sizes] {
         return joined(sizes, "; ", [](const auto &entry) {
           return entry.first + ": " + exact_text(entry.second);
         });
       },
       [&sizes](const std::string &text) {
         sizes.clear();
         for (const std::string &entry : split(text, ";"))
           {
             const std::size_t colon = entry.rfind(':');
             const double size =
               colon == std::string::npos ?
                 0 :
                 parse_number(trimmed(entry.substr(colon + 1))).value_or(0);
             if (!(size > 0))
               throw InputError(concat(excerpt(entry),
                                       " is not a name with a positive length; "
                                       "write it as in 'air: 0.5'"));
             sizes[trimmed(entry.substr(0, colon))] = size;
           }
       }});
    list.choice(
      "Space/Curves",
      parameters.curves,
      {"auto", "exact", "refit"},
      "exact keeps the parameters and knots of polynomial curves, and so their "
      "shape to round-off. refit gives the boundary an even speed and its own "
      "knots, within Geometry/Tolerance, where that pays. auto refits if the "
      "layout and the knots are chosen, except in a Parameteriser.");
    list.flag(
      "Space/Rational",
      parameters.rational,
      "Whether the patches may have NURBS weights. Circles, ellipses and NURBS "
      "curves are then kept to round-off; otherwise they are fitted within "
      "Geometry/Tolerance.");
    list.integer(
      "Space/Refinements",
      parameters.refinements,
      0,
      12,
      "How often every span is bisected. A list of schemes or a control is "
      "solved again on the finer knots; the default map keeps its shape.");
    list.integer(
      "Space/Graded layers",
      parameters.graded_layers,
      0,
      60,
      "The layers of ever thinner cells around re-entrant corners and "
      "Space/Graded points, for solutions that are singular there.");
    list.number("Space/Grading ratio",
                parameters.grading_ratio,
                0.05,
                0.9,
                "The width of a layer over that of the one around it.");
    list.flag(
      "Space/Graded corners",
      parameters.graded_corners,
      "Whether the corners with an angle over 190 degrees get the layers.");
    declare_points(
      list,
      "Space/Graded points",
      parameters.graded_points,
      "Further points that get them, in the region or on its boundary.");
  }

  void
  check_space_parameters(SpaceParameters parameters)
  {
    // The size of the map limits the refinements, with a message of its own.
    parameters.refinements = 0;
    Declarations list;
    declare(list, parameters);
    list.check();
    if (std::pow(parameters.grading_ratio, parameters.graded_layers) <
        thinnest_layer)
      throw InputError(concat("Space/Graded layers: the thinnest of ",
                              parameters.graded_layers,
                              " would be lost in round-off. With this "
                              "Space/Grading ratio, give at most ",
                              std::floor(std::log(thinnest_layer) /
                                         std::log(parameters.grading_ratio)),
                              "."));
    if (parameters.graded_layers == 0 && !parameters.graded_points.empty())
      throw InputError("Space/Graded points has no effect without layers. Give "
                       "Space/Graded layers, such as 8.");
  }
} // namespace harmap
