#include "base/text.h"
#include "io/export/patch_chains.h"
#include "io/export/writers.h"
#include "map/patch_graph.h"
#include "map/weighted_patches.h"

#include <algorithm>

namespace harmap
{
  namespace
  {
    /** Twice that within which GeoPDEs takes two coordinates for the same. */
    constexpr double joining_distance = 2e-13;

    /** The control points times their weights, and the weights. */
    using Rows = std::array<std::vector<double>, 3>;

    /** GeoPDEs joins boundary sides by the positions of their ends, within
     * 1e-13 at any scale. So all patches at a vertex get the same numbers. */
    std::vector<Rows>
    homogeneous_points(const Map &map)
    {
      const PatchGraph graph(map);
      std::map<unsigned int, std::array<double, 3>> vertices;
      std::vector<Rows> all(map.patches().size());
      for (std::size_t p = 0; p < all.size(); ++p)
        {
          const Patch &patch = map.patches()[p];
          std::map<std::size_t, unsigned int> corners;
          for (const unsigned int side : {0, 1})
            {
              const auto indices = side_indices(patch.bases, side);
              corners[indices.front()] = graph.sides[p][side].ends[0];
              corners[indices.back()] = graph.sides[p][side].ends[1];
            }
          for (std::size_t i = 0; i < patch.points.size(); ++i)
            {
              const double w = weighted_patch(map, p).weight(i);
              std::array x{w * patch.points[i].x, w * patch.points[i].y, w};
              if (corners.count(i) > 0)
                x = vertices.emplace(corners[i], x).first->second;
              for (std::size_t row = 0; row < x.size(); ++row)
                all[p][row].push_back(x[row]);
            }
        }
      return all;
    }

    std::string
    patch_record(const Patch &patch, const Rows &rows)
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
      for (const std::vector<double> &row : rows)
        text += number_line(row);
      return text;
    }

    std::string
    subdomain_records(const Map &map)
    {
      std::vector<std::string> members(n_materials(map));
      for (std::size_t p = 0; p < map.patches().size(); ++p)
        {
          std::string &list = members[material_of(map, p)];
          list += concat(list.empty() ? "" : " ", p + 1);
        }
      std::string text;
      // The reader evaluates the list, and stumbles over an empty line.
      for (std::size_t m = 0; m < members.size(); ++m)
        text += concat("SUBDOMAIN ",
                       m + 1,
                       ' ',
                       material_name(map, m),
                       '\n',
                       members[m].empty() ? "[]" : members[m],
                       '\n');
      return text;
    }

    /**
     * The boundary sides, loop by loop. GeoPDEs joins each end to the next one
     * in the same place, so at a crack that must be its neighbour. For that
     * reason a loop starts at a vertex that has its place to itself.
     */
    std::vector<Map::BoundarySegment>
    in_loop_order(const Map &map)
    {
      const PatchGraph graph(map);
      const auto vertex = [&](const Map::BoundarySegment &side,
                              const bool last) {
        return graph.sides[side.patch][side.side]
          .ends[last == runs_counter_clockwise(side.side)];
      };
      std::vector<bool> is_doubled(graph.n_vertices);
      std::vector<Point> places(graph.n_vertices);
      std::multimap<unsigned int, Map::BoundarySegment> open;
      for (const Map::BoundarySegment &side : map.boundary())
        {
          const unsigned int v = vertex(side, false);
          places[v] = map.point(
            {side.patch,
             point_on_side(side.side,
                           runs_counter_clockwise(side.side) ? 0 : 1)});
          for (const auto &other : open)
            if (norm(places[v] - places[other.first]) < joining_distance)
              is_doubled[v] = is_doubled[other.first] = true;
          open.emplace(v, side);
        }
      std::vector<Map::BoundarySegment> sides;
      while (!open.empty())
        for (auto next = std::min_element(open.begin(),
                                          open.end(),
                                          [&](const auto &a, const auto &b) {
                                            return !is_doubled[a.first] &&
                                                   is_doubled[b.first];
                                          });
             next != open.end();
             next = open.find(vertex(sides.back(), true)))
          sides.push_back(open.extract(next).mapped());
      return sides;
    }

    /** One for each side: GeoPDEs' Dirichlet conditions fail on a record whose
     * sides differ in their numbers of unknowns. */
    std::string
    boundary_records(const Map &map, const ExportParameters &parameters)
    {
      std::string text;
      std::size_t n = 0;
      for (const Map::BoundarySegment &side : in_loop_order(map))
        text += concat("BOUNDARY ",
                       ++n,
                       ' ',
                       boundary_name(side.boundary_id, parameters),
                       "\n1\n",
                       side.patch + 1,
                       ' ',
                       side.side + 1,
                       '\n');
      return text;
    }
  } // namespace

  // GeoPDEs numbers patches and sides from 1, the sides in the order of a Map.
  std::string
  geopdes_text(const Map &given, const ExportParameters &parameters)
  {
    const Map map = with_plain_edges(given);
    const std::vector<Rows> points = homogeneous_points(map);
    std::string text = concat("# nurbs geometry v.2.1\n2 2 ",
                              map.patches().size(),
                              ' ',
                              map.interfaces().size(),
                              ' ',
                              n_materials(map),
                              '\n');
    for (std::size_t p = 0; p < points.size(); ++p)
      text += concat("PATCH ", p + 1, '\n') +
              patch_record(map.patches()[p], points[p]);
    std::size_t n = 0;
    for (const Map::Interface &interface : map.interfaces())
      {
        text += concat("INTERFACE ", ++n, '\n');
        for (const unsigned int k : {0, 1})
          text +=
            concat(interface.patches[k] + 1, ' ', interface.sides[k] + 1, '\n');
        text += interface.reversed ? "-1\n" : "1\n";
      }
    return text + subdomain_records(map) + boundary_records(map, parameters);
  }
} // namespace harmap
