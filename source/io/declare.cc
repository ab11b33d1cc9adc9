#include "io/declare.h"

#include "base/quoting.h"
#include "base/text.h"
#include "io/export/export.h"

#include <harmap/exceptions.h>

namespace harmap
{
  namespace
  {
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
  } // namespace

  void
  declare(Declarations &list, OutputParameters &parameters)
  {
    auto &directory = parameters.directory;
    list.add(
      {"Output/Directory",
       "a path",
       "The folder for the results, relative to the .prm file; -o "
       "overrides it. Empty "
       "takes output/NAME in the working directory, after the case's "
       "file name.",
       [&directory] { return directory.empty() ? "" : path_list({directory}); },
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
       [&window] { return joined(window, ", ", point_text); },
       [&window](const std::string &text) { window = parse_window(text); }});
    list.choice("Output/Picture colour",
                parameters.picture_colour,
                {"scaled jacobian", "estimate"},
                "What the colours of map.svg show: the angles, or where the "
                "error of a smooth solution is expected.");
    declare(list, parameters.exports);
  }
} // namespace harmap
