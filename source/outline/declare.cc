#include "outline/declare.h"

#include "base/quoting.h"
#include "base/reject.h"
#include "outline/joining.h"
#include "spline/checks.h"
#include "spline/knot_vector.h"

#include <map>

namespace harmap
{
  namespace
  {
    using Fields = std::map<std::string, std::vector<double>>;

    /** The numbers after each keyword of one curve. */
    Fields
    parse_fields(const std::string &text, const std::string &name)
    {
      Fields fields;
      std::vector<double> *numbers = nullptr;
      for (const std::string &word : split(lower_case(text), " \t\n,:=()"))
        if (word == "degree" || word == "knots" || word == "points" ||
            word == "weights")
          {
            if (fields.count(word) > 0)
              reject(name,
                     "'",
                     word,
                     "' appears twice. Put a semicolon between two curves.");
            numbers = &fields[word];
          }
        else if (const auto number = parse_number(word);
                 number && numbers != nullptr)
          numbers->push_back(*number);
        else
          reject(name,
                 excerpt(word),
                 " is neither a keyword nor a finite number after one. Write a "
                 "curve as in 'degree 2 points 0 0, 1 1, 2 0'.");
      return fields;
    }

    Curve
    parse_curve(const std::string &text, const std::string &name)
    {
      Fields fields = parse_fields(text, name);
      const std::vector<double> &degree = fields["degree"],
                                &xy = fields["points"];
      if (degree.size() != 1 || degree[0] != std::floor(degree[0]) ||
          degree[0] < 1 || degree[0] > max_degree)
        reject(name,
               "the degree is missing or wrong. Give 'degree' and a whole "
               "number from 1 to ",
               max_degree,
               ".");
      const auto p = static_cast<unsigned int>(degree[0]);
      if (xy.size() % 2 == 1 || xy.size() / 2 <= p)
        reject(name,
               "there are ",
               xy.size(),
               " coordinates. Give 'points' and at least ",
               p + 1,
               " pairs of x and y.");

      Curve curve{{p, fields["knots"]}, {}, fields["weights"]};
      for (std::size_t i = 0; i < xy.size(); i += 2)
        curve.points.emplace_back(xy[i], xy[i + 1]);
      if (curve.basis.knots.empty())
        curve.basis = uniform_knots(p, curve.points.size() - p);
      check_curve(curve, name);
      return curve;
    }

    std::string
    print_curve(const Curve &curve)
    {
      return concat("degree ",
                    curve.basis.degree,
                    " knots ",
                    joined(curve.basis.knots, " ", exact_text)) +
             " points " + joined(curve.points, ", ", point_text) +
             (curve.weights.empty() ? "" : " weights ") +
             joined(curve.weights, " ", exact_text);
    }

  } // namespace

  std::string
  inline_curve_name(const std::size_t index)
  {
    return concat("curve ", index, " of Geometry/Curves");
  }

  void
  declare_boundary_ids(Declarations &list,
                       const std::string &path,
                       std::vector<unsigned int> &ids,
                       const std::string &meaning)
  {
    list.add({path,
              "whole numbers, separated by commas",
              meaning,
              [&ids] { return joined(ids, ", ", concat<unsigned int>); },
              [&ids](const std::string &text) {
                ids.clear();
                for (const std::string &word : split(text, " \t,;"))
                  ids.push_back(whole_number(word, 0, 1000000000));
              }});
  }

  void
  declare(Declarations &list, GeometryParameters &parameters)
  {
    auto &files = parameters.files;
    list.add(
      {"Geometry/File",
       "paths, separated by commas",
       "The files whose curves together bound the region: G+Smo XML, DXF, SVG, "
       "STEP, IGES or point lists. Paths are relative to the .prm file; put "
       "one that holds a comma in double quotes.",
       [&files] { return path_list(files); },
       [&files](const std::string &text) { files = parse_path_list(text); }});

    auto &curves = parameters.curves;
    list.add({"Geometry/Curves",
              "degree P [knots ...] points x y, x y, ... [weights ...]; ...",
              "B-spline or NURBS curves, separated by semicolons, in any order "
              "and direction. The knots are uniform and clamped unless given. "
              "The curves count from 0, and come before those of the files.",
              [&curves] { return joined(curves, "; ", print_curve); },
              [&curves](const std::string &text) {
                curves.clear();
                for (const std::string &curve : split(text, ";"))
                  curves.push_back(
                    parse_curve(curve, concat("curve ", curves.size())));
              }});

    list.number("Geometry/Tolerance",
                parameters.tolerance,
                1e-12,
                max_tolerance,
                "As a fraction of the outline's size: how far apart two ends "
                "may be and still meet, and how far the map's boundary may be "
                "from a curve that is not polynomial.");

    declare_boundary_ids(
      list,
      "Geometry/New boundary ids",
      parameters.new_boundary_ids,
      "The boundary ids that replace 0, 1, 2 and so on, one for each. Curves "
      "from G+Smo XML and from Geometry/Curves start with an id each if they "
      "form one loop, and with an id for each loop otherwise.");
    declare_partition(list, parameters);
  }
} // namespace harmap
