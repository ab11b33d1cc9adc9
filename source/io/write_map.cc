#include "base/parallel.h"
#include "base/quoting.h"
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
                    forward[1]);
    }

    std::string
    side_row(const Map::BoundarySegment &segment)
    {
      return concat(segment.patch, ' ', segment.side + 1);
    }

    std::string
    segment_row(const Map::BoundarySegment &segment)
    {
      return concat(side_row(segment),
                    ' ',
                    exact_text(segment.begin),
                    ' ',
                    exact_text(segment.end),
                    ' ',
                    segment.boundary_id);
    }

    /** An element with a line for each item; without items, none unless it is
     * needed. */
    template <typename Item, typename Print>
    std::string
    table(const std::string &name,
          const std::vector<Item> &items,
          const Print &row,
          const bool is_needed = false)
    {
      std::string rows;
      for (const Item &item : items)
        rows += row(item) + '\n';
      return items.empty() && !is_needed ?
               "" :
               concat("  <", name, ">\n", rows, "  </", name, ">\n");
    }

    std::string
    feature_tables(const Map::Features &features)
    {
      std::vector<std::string> patches(features.material_names.size());
      for (std::size_t k = 0; k < features.materials.size(); ++k)
        patches[features.materials[k]] += concat(' ', k);
      std::string text;
      for (std::size_t m = 0; m < patches.size(); ++m)
        text += concat("  <material name=\"",
                       xml_text(features.material_names[m]),
                       "\">",
                       trimmed(patches[m]),
                       "</material>\n");
      return text + table("innerLines", features.inner_lines, segment_row) +
             table("cracks", features.cracks, interface_row) +
             table("motions",
                   features.motions,
                   [](const Motion &motion) {
                     return exact_text(motion.angle) + ' ' +
                            point_text(motion.shift);
                   }) +
             table("periodicPairs",
                   features.periodic_pairs,
                   [](const Map::PeriodicPair &pair) {
                     return concat(interface_row(pair.sides), ' ', pair.motion);
                   });
    }

    std::string
    topology(const Map &map)
    {
      const std::size_t n = map.patches().size();
      std::set<std::pair<unsigned int, unsigned int>> seen;
      std::vector<Map::BoundarySegment> sides;
      for (const Map::BoundarySegment &segment : map.boundary())
        if (seen.emplace(segment.patch, segment.side).second)
          sides.push_back(segment);
      return concat(" <MultiPatch parDim=\"2\" id=\"",
                    n,
                    "\">\n"
                    "  <patches type=\"id_range\">0 ",
                    n - 1,
                    "</patches>\n",
                    table("interfaces", map.interfaces(), interface_row),
                    table("boundary", sides, side_row, true),
                    table("boundaryIds", map.boundary(), segment_row, true),
                    feature_tables(map.features()),
                    " </MultiPatch>\n");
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
