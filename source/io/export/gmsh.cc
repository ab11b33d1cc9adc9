#include "base/text.h"
#include "io/export/gmsh_elements.h"
#include "io/export/writers.h"
#include "map/patch_graph.h"
#include "spline/patch.h"

#include <harmap/exceptions.h>

#include <algorithm>

namespace harmap
{
  namespace
  {
    /** Gmsh's element types for the orders 1 to 10. */
    constexpr std::array line_types{1, 8, 26, 27, 28, 62, 63, 64, 65, 66};

    /** The nodes of an element, from 1. */
    using Nodes = std::vector<std::size_t>;

    /** One Lagrange element for each knot span, which holds a polynomial map
     * of its order exactly. */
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
          add_nodes(map, p);
      }

      /** The lines of a stretch of a side, and their nodes, in the order of the
       * side's parameter. */
      std::vector<Nodes>
      lines_of(const Map::BoundarySegment &segment) const
      {
        const Grid &grid = grids[segment.patch];
        const unsigned int d = direction_along(segment.side);
        const std::vector<double> &ts = grid.parameters[d];
        const std::size_t across =
          segment.side % 2 * (grid.parameters[1 - d].size() - 1);
        std::vector<Nodes> lines;
        for (std::size_t k = 0; k + 1 < ts.size(); k += order)
          if (const double t = (ts[k] + ts[k + order]) / 2;
              segment.begin <= t && t < segment.end)
            {
              Nodes &line = lines.emplace_back();
              for (std::size_t i = k; i <= k + order; ++i)
                line.push_back(d == 0 ? grid.at(i, across) :
                                        grid.at(across, i));
            }
        return lines;
      }

      /** With its patch on the left. */
      void
      add_line(Nodes line,
               const unsigned int side,
               const std::size_t group,
               const std::size_t entity)
      {
        if (!runs_counter_clockwise(side))
          std::reverse(line.begin(), line.end());
        // Both ends come first.
        std::rotate(line.begin() + 1, line.end() - 1, line.end());
        add_element(line_types[order - 1], group, entity, line);
      }

      void
      add_quadrangles(const unsigned int patch, const std::size_t group)
      {
        const Grid &grid = grids[patch];
        const std::vector<std::array<int, 2>> offsets = quadrangle_nodes(order);
        Nodes members(offsets.size());
        for (std::size_t j = 0; j + 1 < grid.parameters[1].size(); j += order)
          for (std::size_t i = 0; i + 1 < grid.parameters[0].size(); i += order)
            {
              for (std::size_t k = 0; k < offsets.size(); ++k)
                members[k] = grid.at(i + offsets[k][0], j + offsets[k][1]);
              add_element(
                quadrangle_types[order - 1], group, patch + 1, members);
            }
      }

      std::string
      sections() const
      {
        return concat("$Nodes\n",
                      n_nodes,
                      '\n',
                      nodes,
                      "$EndNodes\n$Elements\n",
                      n_elements,
                      '\n',
                      elements,
                      "$EndElements\n");
      }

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
      add_nodes(const Map &map, const unsigned int p)
      {
        const Patch &patch = map.patches()[p];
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
                  const Point x = map.point({p, {us[i], vs[j]}});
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

      std::string nodes, elements;
      std::size_t n_nodes = 0, n_elements = 0;
      PatchGraph graph;
      unsigned int order;
      std::vector<std::size_t> vertex_nodes;
      std::vector<std::vector<std::size_t>> edge_nodes;
      std::vector<Grid> grids;
    };

    /**
     * The curves that the boundary's lines belong to. Boundary id k has the
     * physical group and the curve k + 1. Gmsh links whole curves, so each
     * stretch of a periodic side with one pair of ids is a further curve.
     */
    class BoundaryCurves
    {
    public:
      /** New curves take the numbers after @p last. */
      BoundaryCurves(const Map &map, const Mesh &mesh, std::size_t last)
      {
        for (const Map::BoundarySegment &segment : map.boundary())
          for (const Nodes &line : mesh.lines_of(segment))
            curves[key(segment.patch, segment.side, line)] =
              segment.boundary_id + 1;
        for (const auto &[pair, motion] : map.features().periodic_pairs)
          {
            const auto &[patches, sides, reversed] = pair;
            const auto masters = mesh.lines_of({patches[0], sides[0], 0, 1, 0}),
                       slaves = mesh.lines_of({patches[1], sides[1], 0, 1, 0});
            std::array<std::size_t, 2> groups{};
            for (std::size_t k = 0; k < masters.size(); ++k)
              {
                const Nodes &from = masters[k],
                            &to =
                              slaves.at(reversed ? masters.size() - 1 - k : k);
                std::size_t &master = curves[key(patches[0], sides[0], from)],
                            &slave = curves[key(patches[1], sides[1], to)];
                if (k == 0 || groups != std::array{master, slave})
                  {
                    links.push_back(
                      {last + 1, map.features().motions[motion], {}});
                    last += 2;
                  }
                groups = {master, slave};
                master = links.back().master;
                slave = master + 1;
                for (std::size_t i = 0; i < from.size(); ++i)
                  links.back().nodes[to[reversed ? from.size() - 1 - i : i]] =
                    from[i];
              }
          }
      }

      std::size_t
      of(const Map::BoundarySegment &segment, const Nodes &line) const
      {
        return curves.at(key(segment.patch, segment.side, line));
      }

      std::string
      periodic_section() const
      {
        std::string text;
        for (const auto &[master, motion, nodes] : links)
          {
            const Point x = motion.turned({1, 0}), y = motion.turned({0, 1}),
                        t = motion.shift;
            text += concat(
              "1 ",
              master + 1,
              ' ',
              master,
              "\nAffine ",
              number_line(
                {x.x, y.x, 0, t.x, x.y, y.y, 0, t.y, 0, 0, 1, 0, 0, 0, 0, 1}),
              nodes.size(),
              '\n');
            for (const auto &[to, from] : nodes)
              text += concat(to, ' ', from, '\n');
          }
        return links.empty() ?
                 text :
                 concat(
                   "$Periodic\n", links.size(), '\n', text, "$EndPeriodic\n");
      }

    private:
      using Key = std::array<std::size_t, 3>;

      static Key
      key(const unsigned int patch, const unsigned int side, const Nodes &line)
      {
        return {patch, side, line[0]};
      }

      struct Link
      {
        /** The motion takes this curve onto the next. */
        std::size_t master;
        Motion motion;
        /** For each node of the image, its original. */
        std::map<std::size_t, std::size_t> nodes;
      };

      std::map<Key, std::size_t> curves;
      std::vector<Link> links;
    };

    constexpr const char *header = "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n";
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

    // The groups of the inner lines follow those of the boundary.
    std::map<std::size_t, std::string> line_names{{0, ""}};
    for (const Map::BoundarySegment &segment : map.boundary())
      line_names[segment.boundary_id + 1] =
        boundary_name(segment.boundary_id, parameters);
    const std::size_t first_inner = line_names.rbegin()->first + 1;
    for (const Map::BoundarySegment &line : map.features().inner_lines)
      line_names[first_inner + line.boundary_id] =
        "inner_" + boundary_name(line.boundary_id, parameters);

    Mesh mesh(map, order);
    const BoundaryCurves curves(map, mesh, line_names.rbegin()->first);
    for (const Map::BoundarySegment &segment : map.boundary())
      for (const Nodes &line : mesh.lines_of(segment))
        mesh.add_line(line,
                      segment.side,
                      segment.boundary_id + 1,
                      curves.of(segment, line));
    for (const Map::BoundarySegment &segment : map.features().inner_lines)
      for (const Nodes &line : mesh.lines_of(segment))
        mesh.add_line(line,
                      segment.side,
                      first_inner + segment.boundary_id,
                      first_inner + segment.boundary_id);
    for (unsigned int p = 0; p < map.patches().size(); ++p)
      mesh.add_quadrangles(p, material_of(map, p) + 1);

    line_names.erase(0);
    std::string text = concat(
      header, "$PhysicalNames\n", line_names.size() + n_materials(map), '\n');
    for (const auto &[group, name] : line_names)
      text += concat("1 ", group, " \"", name, "\"\n");
    for (std::size_t m = 0; m < n_materials(map); ++m)
      text += concat("2 ", m + 1, " \"", material_name(map, m), "\"\n");
    return text + "$EndPhysicalNames\n" + mesh.sections() +
           curves.periodic_section();
  }

  // GridIn takes the groups as ids. It reads no curved element, and refuses a
  // line that is not on the boundary.
  std::string
  dealii_text(const Map &map, const ExportParameters &)
  {
    Mesh mesh(map, 1);
    for (const Map::BoundarySegment &segment : map.boundary())
      for (const Nodes &line : mesh.lines_of(segment))
        mesh.add_line(
          line, segment.side, segment.boundary_id, segment.boundary_id + 1);
    for (unsigned int p = 0; p < map.patches().size(); ++p)
      mesh.add_quadrangles(p, material_of(map, p));
    return header + mesh.sections();
  }
} // namespace harmap
