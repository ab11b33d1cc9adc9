#include "base/numbers.h"
#include "base/quoting.h"
#include "base/reject.h"
#include "io/export/gmsh_elements.h"
#include "io/export/writers.h"
#include "volume/files/files.h"
#include "volume/files/hexahedra.h"

#include <algorithm>
#include <set>

namespace harmap
{
  namespace
  {
    using Offset = Hexahedra::Offset;
    using Column = Hexahedra::Column;

    /** Gmsh's element types for the orders 1 to 9. */
    constexpr std::array hexahedron_types{5, 12, 92, 93, 94, 95, 96, 97, 98};

    /** Gmsh's corners; its edges and outward faces, by their corners. */
    constexpr std::array<Offset, 8> corners{{{0, 0, 0},
                                             {1, 0, 0},
                                             {1, 1, 0},
                                             {0, 1, 0},
                                             {0, 0, 1},
                                             {1, 0, 1},
                                             {1, 1, 1},
                                             {0, 1, 1}}};
    constexpr std::array<std::array<int, 2>, 12> edges{{{0, 1},
                                                        {0, 3},
                                                        {0, 4},
                                                        {1, 2},
                                                        {1, 5},
                                                        {2, 3},
                                                        {2, 6},
                                                        {3, 7},
                                                        {4, 5},
                                                        {4, 7},
                                                        {5, 6},
                                                        {6, 7}}};
    constexpr std::array<std::array<int, 4>, 6> faces{{{0, 3, 2, 1},
                                                       {0, 1, 5, 4},
                                                       {0, 4, 7, 3},
                                                       {1, 2, 6, 5},
                                                       {2, 3, 7, 6},
                                                       {4, 5, 6, 7}}};

    /** Gmsh's face for each of deal.II's. */
    constexpr std::array gmsh_face{2, 3, 1, 4, 0, 5};

    /** In the cube from low to high, the node that lies i steps from corner a
     * towards corner b, and j steps towards c. */
    Offset
    stepped(const int low,
            const int high,
            const std::array<int, 3> abc,
            const int i,
            const int j)
    {
      const Offset &a = corners[abc[0]], &b = corners[abc[1]],
                   &c = corners[abc[2]];
      Offset node{};
      for (unsigned int d = 0; d < 3; ++d)
        node[d] =
          (a[d] == 0 ? low : high) + i * (b[d] - a[d]) + j * (c[d] - a[d]);
      return node;
    }

    /** The corners, the edges, the inner nodes of each face as a quadrangle,
     * and then the inner nodes in the same manner. */
    std::vector<Offset>
    hexahedron_nodes(const int order)
    {
      std::vector<Offset> nodes;
      for (int low = 0, high = order; low < high; ++low, --high)
        {
          for (int a = 0; a < 8; ++a)
            nodes.push_back(stepped(low, high, {a, a, a}, 0, 0));
          for (const auto &[a, b] : edges)
            for (int i = 1; i < high - low; ++i)
              nodes.push_back(stepped(low, high, {a, b, a}, i, 0));
          if (high - low > 1)
            for (const auto &face : faces)
              for (const auto &[i, j] : quadrangle_nodes(high - low - 2))
                nodes.push_back(stepped(
                  low, high, {face[0], face[1], face[3]}, i + 1, j + 1));
        }
      if (order % 2 == 0)
        nodes.push_back({order / 2, order / 2, order / 2});
      return nodes;
    }

    /** A cell, or one of its faces. */
    struct Element
    {
      int type;
      /** Its physical group and its entity, both from 0. */
      std::size_t group, entity;
      const std::vector<Offset> &nodes;
    };

    /** Visits the faces that have an id, and then the cells. */
    template <typename Visit>
    void
    for_elements(const Hexahedra &cells, const Visit &visit)
    {
      const int order = cells.order;
      std::array<std::vector<Offset>, 6> on_face;
      for (unsigned int f = 0; f < 6; ++f)
        for (const auto &[i, j] : quadrangle_nodes(order))
          {
            const std::array<int, 4> &face = faces[gmsh_face[f]];
            on_face[f].push_back(
              stepped(0, order, {face[0], face[1], face[3]}, i, j));
          }
      for (unsigned int layer = 0; layer < cells.n_layers; ++layer)
        for (const Column &column : cells.columns)
          for (unsigned int f = 0; f < 6; ++f)
            if (const unsigned int id =
                  std::min(cells.boundary_id(column, layer, f),
                           f < 4 ? column.line_ids[f] : no_index);
                id != no_index)
              visit(Element{quadrangle_types[order - 1], id, id, on_face[f]},
                    column,
                    layer);

      const std::vector<Offset> nodes = hexahedron_nodes(order);
      for (unsigned int layer = 0; layer < cells.n_layers; ++layer)
        for (const Column &column : cells.columns)
          visit(Element{hexahedron_types[order - 1],
                        cells.material(column),
                        column.patch,
                        nodes},
                column,
                layer);
    }

    std::string
    physical_names(const Volume &volume,
                   const std::set<std::size_t> &ids,
                   ExportParameters parameters)
    {
      std::string lines;
      const auto [start, end] = volume.end_ids();
      for (const std::size_t id : ids)
        lines += concat("2 ",
                        id + 1,
                        " \"",
                        id < start || id < parameters.boundary_names.size() ?
                          boundary_name(id, parameters) :
                        id == end ? "end" :
                                    "start",
                        "\"\n");
      // Materials are named by the same rules.
      std::vector<std::string> &materials = parameters.boundary_names;
      materials = volume.section().features().material_names;
      if (materials.empty())
        materials = {"domain"};
      for (std::size_t k = 0; k < materials.size(); ++k)
        lines +=
          concat("3 ", k + 1, " \"", boundary_name(k, parameters), "\"\n");
      return concat("$PhysicalNames\n",
                    ids.size() + materials.size(),
                    '\n',
                    lines,
                    "$EndPhysicalNames\n");
    }

    void
    write_nodes(const Hexahedra &cells, StagedFile &file)
    {
      const Hexahedra::Net net = cells.lagrange_net();
      file.write(concat("$Nodes\n", cells.n_levels * net.points.size(), '\n'));
      std::size_t number = 0;
      for (std::size_t k = 0; k < cells.n_levels; ++k)
        for (const auto &[x, y, z] : cells.level(net, k))
          file.write(std::to_string(++number) + ' ' + number_line({x, y, z}));
      file.write("$EndNodes\n");
    }
  } // namespace

  std::optional<double>
  write_volume_gmsh(const Volume &volume,
                    const ExportParameters &parameters,
                    StagedFile &file)
  {
    const Hexahedra cells(volume);
    if (cells.order > static_cast<int>(hexahedron_types.size()))
      reject("Output/Export",
             "Gmsh has no hexahedra of degree ",
             cells.order,
             ". Use a degree of at most ",
             hexahedron_types.size(),
             ".");
    std::size_t n_elements = 0;
    std::set<std::size_t> ids;
    for_elements(cells,
                 [&](const Element &element, const Column &, unsigned int) {
                   ++n_elements;
                   if (element.type == quadrangle_types[cells.order - 1])
                     ids.insert(element.group);
                 });

    file.write("$MeshFormat\n2.2 0 8\n$EndMeshFormat\n" +
               physical_names(volume, ids, parameters));
    write_nodes(cells, file);
    file.write(concat("$Elements\n", n_elements, '\n'));
    std::size_t number = 0;
    for_elements(cells,
                 [&](const Element &element,
                     const Column &column,
                     const unsigned int layer) {
                   std::string line = concat(++number,
                                             ' ',
                                             element.type,
                                             " 2 ",
                                             element.group + 1,
                                             ' ',
                                             element.entity + 1);
                   for (const Offset &offset : element.nodes)
                     line += ' ' + std::to_string(
                                     cells.node(column, layer, offset) + 1);
                   file.write(line + '\n');
                 });
    file.write("$EndElements\n");
    return cells.is_rational() ? std::optional(cells.lagrange_distance()) :
                                 std::nullopt;
  }
} // namespace harmap
