#include "base/text.h"
#include "io/export/writers.h"
#include "map/patch_graph.h"

namespace harmap
{
  namespace
  {
    std::string
    patch_record(const Patch &patch)
    {
      const auto &[u, v] = patch.bases;
      std::string text = concat(u.degree,
                                ' ',
                                v.degree,
                                '\n',
                                u.n_functions(),
                                ' ',
                                v.n_functions(),
                                '\n') +
                         number_line(u.knots) + number_line(v.knots);
      std::vector<double> row(patch.points.size());
      for (const unsigned int axis : {0, 1})
        {
          for (std::size_t i = 0; i < row.size(); ++i)
            row[i] = patch.points[i][axis];
          text += number_line(row);
        }
      return text + number_line(std::vector<double>(row.size(), 1.));
    }
  } // namespace

  // GeoPDEs numbers patches and sides from 1, the sides in the order of a Map.
  std::string
  geopdes_text(const Map &map, const ExportParameters &parameters)
  {
    std::string text = concat("# nurbs geometry v.2.1\n2 2 ",
                              map.patches().size(),
                              ' ',
                              map.interfaces().size(),
                              " 1\n"),
                all_patches;
    for (std::size_t p = 0; p < map.patches().size(); ++p)
      {
        text += concat("PATCH ", p + 1, '\n') + patch_record(map.patches()[p]);
        all_patches += concat(p > 0 ? " " : "", p + 1);
      }
    std::size_t n = 0;
    for (const Map::Interface &interface : map.interfaces())
      {
        text += concat("INTERFACE ", ++n, '\n');
        for (const unsigned int k : {0, 1})
          text +=
            concat(interface.patches[k] + 1, ' ', interface.sides[k] + 1, '\n');
        text += interface.reversed ? "-1\n" : "1\n";
      }
    text += "SUBDOMAIN 1\n" + all_patches + '\n';
    n = 0;
    for (const auto &[id, sides] : sides_by_boundary_id(map))
      {
        text += concat("BOUNDARY ",
                       ++n,
                       ' ',
                       boundary_name(id, parameters),
                       '\n',
                       sides.size(),
                       '\n');
        for (const auto [patch, side] : sides)
          text += concat(patch + 1, ' ', side + 1, '\n');
      }
    return text;
  }
} // namespace harmap
