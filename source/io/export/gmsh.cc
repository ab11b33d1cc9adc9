#include "base/text.h"
#include "io/export/writers.h"
#include "map/patch_graph.h"
#include "spline/patch.h"

#include <harmap/exceptions.h>

#include <algorithm>
#include <set>

namespace harmap
{
  namespace
  {
    /** Gmsh's element types for the orders 1 to 10. */
    constexpr std::array line_types{1, 8, 26, 27, 28, 62, 63, 64, 65, 66},
      quadrangle_types{3, 10, 36, 37, 38, 47, 48, 49, 50, 51};

    /** Gmsh's order of a quadrangle's nodes: the corners, then the edges, both
     * counter-clockwise, then the inner nodes in the same manner. */
    std::vector<std::array<int, 2>>
    node_order(const int order)
    {
      std::vector<std::array<int, 2>> nodes;
      for (int low = 0, high = order; low < high; ++low, --high)
        {
          nodes.insert(nodes.end(),
                       {{low, low}, {high, low}, {high, high}, {low, high}});
          for (int edge = 0; edge < 4; ++edge)
            for (int up = low + 1, down = high - 1; up < high; ++up, --down)
              nodes.push_back(std::array<std::array<int, 2>, 4>{
                {{up, low}, {high, up}, {down, high}, {low, down}}}[edge]);
        }
      if (order % 2 == 0)
        nodes.push_back({order / 2, order / 2});
      return nodes;
    }

    /** One Lagrange element for each knot span, which holds the spline exactly.
     */
    class Mesh
    {
    public:
      Mesh(const Map &map, const unsigned int order)
        : graph(map)
        , order(order)
        , vertex_nodes(graph.n_vertices)
        , edge_nodes(graph.edges.size())
      {
        for (unsigned int p = 0; p < map.patches().size(); ++p)
          add_nodes(map.patches()[p], p);
        for (const Map::BoundarySegment &segment : map.boundary())
          add_lines(segment);
        for (unsigned int p = 0; p < grids.size(); ++p)
          add_quadrangles(grids[p], p);
      }

      std::string nodes, elements;
      std::size_t n_nodes = 0, n_elements = 0;

    private:
      /** A patch's nodes, from 1, with u running fastest. */
      struct Grid
      {
        std::array<std::vector<double>, 2> parameters;
        std::vector<std::size_t> nodes;

        std::size_t
        at(const std::size_t i, const std::size_t j) const
        {
          return nodes[j * parameters[0].size() + i];
        }
      };

      /** Where the number of node k of n along a side is kept. */
      std::size_t &
      shared(const PatchGraph::Side &side,
             const std::size_t k,
             const std::size_t n)
      {
        if (k == 0 || k == n - 1)
          return vertex_nodes[side.ends[k > 0]];
        edge_nodes[side.edge].resize(n);
        return edge_nodes[side.edge][side.reversed ? n - 1 - k : k];
      }

      void
      add_nodes(const Patch &patch, const unsigned int p)
      {
        Grid &grid = grids.emplace_back();
        for (const unsigned int d : {0, 1})
          {
            const std::vector<double> ends = breaks(patch.bases[d]);
            grid.parameters[d] = subdivided(ends, 0, ends.size() - 1, order);
          }
        const auto &[us, vs] = grid.parameters;
        for (std::size_t j = 0; j < vs.size(); ++j)
          for (std::size_t i = 0; i < us.size(); ++i)
            {
              std::size_t own = 0, *node = &own;
              if (i == 0 || i + 1 == us.size())
                node = &shared(graph.sides[p][i > 0], j, vs.size());
              else if (j == 0 || j + 1 == vs.size())
                node = &shared(graph.sides[p][2 + (j > 0)], i, us.size());
              if (*node == 0)
                {
                  *node = ++n_nodes;
                  const Point x = evaluate(patch, {us[i], vs[j]}, 0).value;
                  nodes +=
                    std::to_string(n_nodes) + ' ' + number_line({x.x, x.y, 0});
                }
              grid.nodes.push_back(*node);
            }
      }

      /** An element has two tags: its physical group and its entity. */
      void
      add_element(const int type,
                  const std::size_t group,
                  const std::size_t entity,
                  const std::vector<std::size_t> &members)
      {
        elements += concat(++n_elements, ' ', type, " 2 ", group, ' ', entity);
        for (const std::size_t node : members)
          elements += ' ' + std::to_string(node);
        elements += '\n';
      }

      void
      add_lines(const Map::BoundarySegment &segment)
      {
        const Grid &grid = grids[segment.patch];
        const unsigned int d = direction_along(segment.side);
        const std::vector<double> &ts = grid.parameters[d];
        const std::size_t across =
          segment.side % 2 * (grid.parameters[1 - d].size() - 1);
        const auto [begin, end] = std::minmax(segment.begin, segment.end);
        for (std::size_t k = 0; k + 1 < ts.size(); k += order)
          if (const double t = (ts[k] + ts[k + order]) / 2;
              begin <= t && t < end)
            {
              std::vector<std::size_t> members;
              for (std::size_t i = k; i <= k + order; ++i)
                members.push_back(d == 0 ? grid.at(i, across) :
                                           grid.at(across, i));
              if (!runs_counter_clockwise(segment.side))
                std::reverse(members.begin(), members.end());
              // Both ends come first.
              std::rotate(
                members.begin() + 1, members.end() - 1, members.end());
              add_element(line_types[order - 1],
                          segment.boundary_id + 1,
                          segment.boundary_id + 1,
                          members);
            }
      }

      void
      add_quadrangles(const Grid &grid, const unsigned int patch)
      {
        const std::vector<std::array<int, 2>> offsets = node_order(order);
        std::vector<std::size_t> members(offsets.size());
        for (std::size_t j = 0; j + 1 < grid.parameters[1].size(); j += order)
          for (std::size_t i = 0; i + 1 < grid.parameters[0].size(); i += order)
            {
              for (std::size_t k = 0; k < offsets.size(); ++k)
                members[k] = grid.at(i + offsets[k][0], j + offsets[k][1]);
              add_element(quadrangle_types[order - 1], 1, patch + 1, members);
            }
      }

      PatchGraph graph;
      unsigned int order;
      std::vector<std::size_t> vertex_nodes;
      std::vector<std::vector<std::size_t>> edge_nodes;
      std::vector<Grid> grids;
    };
  } // namespace

  std::string
  gmsh_text(const Map &map, const ExportParameters &parameters)
  {
    unsigned int order = 1;
    for (const Patch &patch : map.patches())
      order = std::max({order, patch.bases[0].degree, patch.bases[1].degree});
    if (order > line_types.size())
      throw InputError(concat("Output/Export: Gmsh has no elements of degree ",
                              order,
                              ". Use a degree of at most 10."));
    std::set<unsigned int> ids;
    for (const Map::BoundarySegment &segment : map.boundary())
      ids.insert(segment.boundary_id);

    std::string text =
      concat("$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n",
             ids.size() + 1,
             '\n');
    for (const unsigned int id : ids)
      text +=
        concat("1 ", id + 1, " \"", boundary_name(id, parameters), "\"\n");
    const Mesh mesh(map, order);
    return concat(text,
                  "2 1 \"domain\"\n$EndPhysicalNames\n$Nodes\n",
                  mesh.n_nodes,
                  '\n',
                  mesh.nodes,
                  "$EndNodes\n$Elements\n",
                  mesh.n_elements,
                  '\n',
                  mesh.elements,
                  "$EndElements\n");
  }
} // namespace harmap
