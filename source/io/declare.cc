#include "io/declare.h"

#include "base/quoting.h"
#include "base/text.h"
#include "control/declare.h"
#include "io/decimal_comma.h"
#include "io/export/export.h"
#include "io/import/import.h"
#include "layout/declare.h"
#include "outline/declare.h"
#include "pipeline/schemes/declare.h"
#include "space/declare.h"

#include <harmap/exceptions.h>

namespace harmap
{
  namespace
  {
    void
    declare_format_version(Declarations &list)
    {
      list.add({"Format version",
                "1",
                "The version of the .prm format. It may be left out.",
                [] { return "1"; },
                [](const std::string &word) {
                  if (parse_number(word) != 1.)
                    throw InputError(
                      concat(excerpt(word),
                             " is not a version that this harmap "
                             "reads; use a newer harmap, or give 1"));
                }});
    }

    std::string
    with_decimal_point(const std::string &value)
    {
      if (may_group_thousands(value))
        throw InputError(concat("the comma in ",
                                excerpt(value),
                                " may mark decimals or thousands; write a "
                                "decimal point, or leave the comma out"));
      const std::optional<double> number = parse_with_comma(value);
      return number && !parse_number(value) ? exact_text(*number) : value;
    }

    std::vector<Point>
    parse_window(const std::string &text)
    {
      std::vector<double> xy;
      for (const std::string &word : split(text, " \t,;()"))
        xy.push_back(parse_number(word).value_or(NAN));
      if (xy.empty())
        return {};
      if (xy.size() != 4 || !(xy[0] < xy[2] && xy[1] < xy[3]))
        throw InputError(concat(excerpt(text),
                                " is not allowed; give the lower left and "
                                "the upper right corner, as in '0 0, 2 1'"));
      return {{xy[0], xy[1]}, {xy[2], xy[3]}};
    }

    void
    declare(Declarations &list, OutputParameters &parameters)
    {
      auto &directory = parameters.directory;
      list.add({"Output/Directory",
                "a path",
                "The folder for the results, relative to the .prm file; -o "
                "overrides it. Empty "
                "takes output/NAME in the working directory, after the case's "
                "file name.",
                [&directory] {
                  return directory.empty() ? "" : path_list({directory});
                },
                [&directory](const std::string &text) {
                  directory = text[0] == '"' ? parse_path_list(text)[0] : text;
                }});

      auto &window = parameters.picture_window;
      list.add(
        {"Output/Picture window",
         "x y, x y",
         "The lower left and upper right corners of the part that map.svg "
         "shows. "
         "Empty shows all.",
         [&window] {
           std::string text;
           for (const Point corner : window)
             text += (text.empty() ? "" : ", ") + exact_text(corner.x) + " " +
                     exact_text(corner.y);
           return text;
         },
         [&window](const std::string &text) { window = parse_window(text); }});
      declare(list, parameters.exports);
    }
  } // namespace

  Declarations
  all_declarations(Parameters &parameters)
  {
    Declarations list;
    declare_format_version(list);
    declare(list, parameters.geometry);
    declare(list, parameters.geometry.import);
    declare(list, parameters.layout);
    declare(list, parameters.space);
    declare(list, parameters.solver);
    declare(list, parameters.control);
    declare(list, parameters.output);
    return list;
  }

  void
  assign(const Declarations::Entry &entry, const std::string &value)
  {
    try
      {
        entry.parse(entry.range.rfind("a number", 0) == 0 ?
                      with_decimal_point(value) :
                      value);
      }
    catch (const InputError &error)
      {
        const std::string cause = printable(error.what());
        throw InputError(
          concat(entry.path, ": ", cause, cause.back() == '.' ? "" : "."));
      }
  }
} // namespace harmap
