#include "base/text.h"
#include "io/vtk_arrays.h"
#include "volume/files/files.h"
#include "volume/files/hexahedra.h"

namespace harmap
{
  namespace
  {
    using Offset = Hexahedra::Offset;
    using Column = Hexahedra::Column;

    constexpr std::uint8_t vtk_lagrange_hexahedron = 72,
                           vtk_bezier_hexahedron = 79;

    /** VTK's order of a hexahedron's nodes changed with version 2.1 of its
     * files. */
    constexpr const char *file_version = "2.1";

    /** The corners, edges, faces and inside. A 2 stands for the inner nodes
     * along that direction. */
    constexpr std::array<const char *, 27> vtk_parts{
      "000", "100", "110", "010", "001", "101", "111", "011", "200",
      "120", "210", "020", "201", "121", "211", "021", "002", "102",
      "112", "012", "022", "122", "202", "212", "220", "221", "222"};

    std::vector<Offset>
    node_order(const int order)
    {
      std::vector<Offset> nodes;
      for (const char *part : vtk_parts)
        {
          Offset first{}, last{};
          for (unsigned int d = 0; d < 3; ++d)
            {
              first[d] = part[d] == '2' ? 1 : (part[d] - '0') * order;
              last[d] = part[d] == '2' ? order - 1 : first[d];
            }
          for (int k = first[2]; k <= last[2]; ++k)
            for (int j = first[1]; j <= last[1]; ++j)
              for (int i = first[0]; i <= last[0]; ++i)
                nodes.push_back({i, j, k});
        }
      return nodes;
    }

    /** An array to which a function appends the values of each cell. */
    template <typename Value, typename Append>
    void
    write_for_cells(const char *attributes,
                    const Hexahedra &cells,
                    StagedFile &file,
                    const Append &append)
    {
      std::vector<Value> values;
      for (unsigned int layer = 0; layer < cells.n_layers; ++layer)
        for (const Column &column : cells.columns)
          append(values, column, layer);
      write_vtk_array(attributes, values, file);
    }

    float
    scaled_jacobian(const std::array<SpacePoint, 3> &columns)
    {
      const auto &[a, b, c] = columns;
      double value = 0;
      for (unsigned int d = 0; d < 3; ++d)
        value += a[d] * (b[(d + 1) % 3] * c[(d + 2) % 3] -
                         b[(d + 2) % 3] * c[(d + 1) % 3]);
      for (const auto &[x, y, z] : columns)
        value /= std::hypot(x, y, z);
      return static_cast<float>(value);
    }

    void
    write_points(const Hexahedra &cells,
                 const Hexahedra::Net &net,
                 StagedFile &file)
    {
      std::vector<SpacePoint> points;
      points.reserve(cells.n_levels * net.points.size());
      for (std::size_t k = 0; k < cells.n_levels; ++k)
        for (const SpacePoint &point : cells.level(net, k))
          points.push_back(point);
      file.write("<Points>\n");
      write_vtk_array(
        R"(type="Float64" Name="points" NumberOfComponents="3")", points, file);
      file.write("</Points>\n");
      if (!cells.is_rational())
        return;

      std::vector<double> weights;
      for (std::size_t k = 0; k < cells.n_levels; ++k)
        for (const double weight : net.weights)
          weights.push_back(weight * net.turn_weights[k]);
      file.write("<PointData RationalWeights=\"RationalWeights\">\n");
      write_vtk_array(
        R"(type="Float64" Name="RationalWeights")", weights, file);
      file.write("</PointData>\n");
    }

    void
    write_cells(const Hexahedra &cells, StagedFile &file)
    {
      const std::vector<Offset> nodes = node_order(cells.order);
      file.write("<Cells>\n");
      write_for_cells<std::int32_t>(
        R"(type="Int32" Name="connectivity")",
        cells,
        file,
        [&](auto &values, const Column &column, const unsigned int layer) {
          for (const Offset &offset : nodes)
            values.push_back(cells.node(column, layer, offset));
        });
      write_for_cells<std::int32_t>(
        R"(type="Int32" Name="offsets")",
        cells,
        file,
        [&](auto &values, const Column &, unsigned int) {
          values.push_back((values.size() + 1) * nodes.size());
        });
      write_vtk_array(R"(type="UInt8" Name="types")",
                      std::vector(cells.n_layers * cells.columns.size(),
                                  cells.is_rational() ?
                                    vtk_bezier_hexahedron :
                                    vtk_lagrange_hexahedron),
                      file);
      file.write("</Cells>\n");
    }

    void
    write_cell_data(const Hexahedra &cells, StagedFile &file)
    {
      file.write("<CellData Scalars=\"scaled_jacobian\">\n");
      write_for_cells<float>(
        R"(type="Float32" Name="scaled_jacobian")",
        cells,
        file,
        [&](auto &values, const Column &column, const unsigned int layer) {
          const double *w = &cells.ws[layer * cells.order];
          values.push_back(scaled_jacobian(cells.volume.jacobian(
            cells.centre(column), (w[0] + w[cells.order]) / 2)));
        });
      write_for_cells<std::int32_t>(
        R"(type="Int32" Name="patch")",
        cells,
        file,
        [](auto &values, const Column &column, unsigned int) {
          values.push_back(column.patch);
        });
      if (!cells.volume.section().features().materials.empty())
        write_for_cells<std::int32_t>(
          R"(type="Int32" Name="material")",
          cells,
          file,
          [&](auto &values, const Column &column, unsigned int) {
            values.push_back(cells.material(column));
          });
      // no_index reads as -1.
      write_for_cells<unsigned int>(
        R"(type="Int32" Name="boundary_ids" NumberOfComponents="6")",
        cells,
        file,
        [&](auto &values, const Column &column, const unsigned int layer) {
          for (unsigned int face = 0; face < 6; ++face)
            values.push_back(cells.boundary_id(column, layer, face));
        });
      file.write("</CellData>\n");
    }
  } // namespace

  void
  write_volume_vtu(const Volume &volume, StagedFile &file)
  {
    const Hexahedra cells(volume);
    const Hexahedra::Net net =
      cells.is_rational() ? cells.bezier_net() : cells.lagrange_net();
    file.write(concat(vtk_file_start("UnstructuredGrid", file_version),
                      "<UnstructuredGrid>\n<Piece NumberOfPoints=\"",
                      cells.n_levels * net.points.size(),
                      "\" NumberOfCells=\"",
                      cells.n_layers * cells.columns.size(),
                      "\">\n"));
    write_points(cells, net, file);
    write_cells(cells, file);
    write_cell_data(cells, file);
    file.write("</Piece>\n</UnstructuredGrid>\n</VTKFile>\n");
  }
} // namespace harmap
