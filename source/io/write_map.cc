#include "base/parallel.h"
#include "base/text.h"
#include "io/map_file.h"
#include "map/weighted_patches.h"

#include <harmap/io/files.h>

#include <set>

namespace harmap
{
  namespace
  {
    void
    write_points(const std::vector<Point> &points, StagedFile &file)
    {
      constexpr std::size_t per_job = 4096;
      std::vector<std::string> texts((points.size() + per_job - 1) / per_job);
      parallel_for(texts.size(), [&](const std::size_t job) {
        const std::size_t end = std::min(points.size(), (job + 1) * per_job);
        for (std::size_t i = job * per_job; i < end; ++i)
          texts[job]
            .append(exact_text(points[i].x))
            .append(" ")
            .append(exact_text(points[i].y))
            .append("\n");
      });
      for (const std::string &text : texts)
        file.write(text);
    }

    void
    write_patch(const WeightedPatch &nurbs,
                const std::size_t id,
                StagedFile &file)
    {
      const Patch &patch = nurbs.patch;
      const bool has_weights = !nurbs.weights.empty();
      std::string text =
        concat(" <Geometry type=\"",
               has_weights ? "TensorNurbs2" : "TensorBSpline2",
               "\" id=\"",
               id,
               "\">\n",
               has_weights ? "  <Basis type=\"TensorNurbsBasis2\">\n" : "",
               "  <Basis type=\"TensorBSplineBasis2\">\n");
      for (unsigned int d = 0; d < 2; ++d)
        {
          text += concat("   <Basis type=\"BSplineBasis\" index=\"",
                         d,
                         "\">\n"
                         "    <KnotVector degree=\"",
                         patch.bases[d].degree,
                         "\">");
          for (const double knot : patch.bases[d].knots)
            text += exact_text(knot) + ' ';
          text.pop_back();
          text += "</KnotVector>\n   </Basis>\n";
        }
      if (has_weights)
        text += "  </Basis>\n  <weights>\n" +
                joined(nurbs.weights, "\n", exact_text) + "\n  </weights>\n";
      file.write(text + "  </Basis>\n  <coefs geoDim=\"2\">\n");
      write_points(patch.points, file);
      file.write("  </coefs>\n </Geometry>\n");
    }

    /** G+Smo's row: two patches with their sides, counted from 1; then for u
     * and v of the first, the matching direction of the second; then whether
     * each of these runs the same way. */
    std::string
    interface_row(const Map::Interface &interface)
    {
      const auto [a, b] = interface.sides;
      std::array<unsigned int, 2> direction{}, forward{};
      direction[a / 2] = b / 2;
      direction[direction_along(a)] = direction_along(b);
      forward[a / 2] = a % 2 == b % 2;
      forward[direction_along(a)] = !interface.reversed;
      return concat(interface.patches[0],
                    ' ',
                    a + 1,
                    ' ',
                    interface.patches[1],
                    ' ',
                    b + 1,
                    ' ',
                    direction[0],
                    ' ',
                    direction[1],
                    ' ',
                    forward[0],
                    ' ',
                    forward[1],
                    '\n');
    }

    std::string
    topology(const Map &map)
    {
      const std::size_t n = map.patches().size();
      std::string interfaces, sides, ids;
      for (const Map::Interface &interface : map.interfaces())
        interfaces += interface_row(interface);
      std::set<std::pair<unsigned int, unsigned int>> seen;
      for (const Map::BoundarySegment &segment : map.boundary())
        {
          const std::string side = concat(segment.patch, ' ', segment.side + 1);
          if (seen.emplace(segment.patch, segment.side).second)
            sides += side + '\n';
          ids += concat(side,
                        ' ',
                        exact_text(segment.begin),
                        ' ',
                        exact_text(segment.end),
                        ' ',
                        segment.boundary_id,
                        '\n');
        }
      return concat(" <MultiPatch parDim=\"2\" id=\"",
                    n,
                    "\">\n"
                    "  <patches type=\"id_range\">0 ",
                    n - 1,
                    "</patches>\n",
                    interfaces.empty() ?
                      "" :
                      "  <interfaces>\n" + interfaces + "  </interfaces>\n",
                    "  <boundary>\n",
                    sides,
                    "  </boundary>\n"
                    "  <boundaryIds>\n",
                    ids,
                    "  </boundaryIds>\n </MultiPatch>\n");
    }

    /** Release 1.0 reads version 1, and would pass over what is newer. */
    unsigned int
    format_of(const Map &map)
    {
      const Map::Features &f = map.features();
      return f.weights.empty() && f.material_names.empty() &&
                 f.materials.empty() && f.inner_lines.empty() &&
                 f.motions.empty() && f.periodic_pairs.empty() &&
                 f.cracks.empty() ?
               1 :
               map_format;
    }
  } // namespace

  void
  write_map(const Map &map, StagedFile &file)
  {
    file.write(concat(
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<xml harmap_format=\"",
      format_of(map),
      "\">\n"));
    for (std::size_t k = 0; k < map.patches().size(); ++k)
      write_patch(weighted_patch(map, k), k, file);
    file.write(topology(map) + "</xml>\n");
  }

  void
  write_map(const Map &map, const std::string &path)
  {
    StagedFile file(path);
    write_map(map, file);
    file.commit();
  }
} // namespace harmap
