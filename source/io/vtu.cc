#include "io/vtu.h"

#include "base/quoting.h"
#include "base/text.h"
#include "io/patch_samples.h"
#include "io/vtk_arrays.h"

#include <algorithm>
#include <cstdint>

namespace harmap
{
  namespace
  {
    constexpr std::uint8_t vtk_lagrange_quadrilateral = 70;

    /** The attributes of the arrays that the .pvtu file repeats. */
    constexpr const char
      *points_array = R"(type="Float64" Name="points" NumberOfComponents="3")",
      *det_array = R"(type="Float64" Name="det_J")",
      *scaled_array = R"(type="Float32" Name="scaled_jacobian")",
      *patch_array = R"(type="Int32" Name="patch")",
      *material_array = R"(type="Int32" Name="material")";

    /** The nodes of a cell in VTK's order (corners, edges, interior), within a
     * grid of a given width. */
    std::vector<std::int32_t>
    node_offsets(const int order, const int width)
    {
      const int top = order * width;
      std::vector<std::int32_t> nodes{0, order, top + order, top};
      for (const auto &[start, step] :
           {std::pair(0, 1), {order, width}, {top, 1}, {0, width}})
        for (int i = 1; i < order; ++i)
          nodes.push_back(start + i * step);
      for (int j = 1; j < order; ++j)
        for (int i = 1; i < order; ++i)
          nodes.push_back(j * width + i);
      return nodes;
    }

    struct Cells
    {
      std::vector<std::array<double, 3>> points;
      std::vector<double> det;
      std::vector<float> scaled_jacobian;
      std::vector<std::int32_t> connectivity, offsets, patch_ids;

      /** Adds the rows of cells from first up to, but without, last. */
      void
      add(const WeightedPatch &nurbs,
          const int id,
          const std::size_t first,
          const std::size_t last)
      {
        const Patch &patch = nurbs.patch;
        const int order =
          std::max(patch.bases[0].degree, patch.bases[1].degree);
        const std::vector<double> knots = breaks(patch.bases[0]),
                                  us = subdivided(
                                    knots, 0, knots.size() - 1, order),
                                  vs = subdivided(
                                    breaks(patch.bases[1]), first, last, order);
        const std::size_t start = points.size(),
                          end = start + us.size() * vs.size();
        points.resize(end);
        det.resize(end);
        scaled_jacobian.resize(end);
        sample_patch(
          nurbs, us, vs, [&](const std::size_t i, const Sample &sample) {
            points[start + i] = {sample.point.x, sample.point.y, 0};
            det[start + i] = sample.det();
            scaled_jacobian[start + i] =
              static_cast<float>(sample.scaled_jacobian());
          });

        const std::vector<std::int32_t> nodes = node_offsets(order, us.size());
        for (std::size_t j = 0; j < last - first; ++j)
          for (std::size_t i = 0; i + 1 < knots.size(); ++i)
            {
              for (const std::int32_t node : nodes)
                connectivity.push_back(start + order * (j * us.size() + i) +
                                       node);
              offsets.push_back(connectivity.size());
              patch_ids.push_back(id);
            }
      }
    };

    /** The ranks share the rows of cells of all patches. */
    Cells
    own_cells(const WeightedPatches &patches, const Ranks &ranks)
    {
      std::vector<std::size_t> starts{0};
      for (std::size_t k = 0; k < patches.size(); ++k)
        starts.push_back(starts.back() +
                         spans(patches[k].patch.bases[1]).size());
      Cells cells;
      for (std::size_t k = 0; k < patches.size(); ++k)
        {
          const auto row = [&](const unsigned int rank) {
            return std::clamp(ranks.first_item(starts.back(), rank),
                              starts[k],
                              starts[k + 1]) -
                   starts[k];
          };
          if (row(ranks.rank()) < row(ranks.rank() + 1))
            cells.add(patches[k], k, row(ranks.rank()), row(ranks.rank() + 1));
        }
      return cells;
    }
  } // namespace

  void
  write_vtu(const WeightedPatches &patches,
            const Ranks &ranks,
            StagedFile &file,
            const std::vector<unsigned int> &materials)
  {
    const Cells cells = own_cells(patches, ranks);
    file.write(concat(vtk_file_start("UnstructuredGrid"),
                      "<UnstructuredGrid>\n<Piece NumberOfPoints=\"",
                      cells.points.size(),
                      "\" NumberOfCells=\"",
                      cells.offsets.size(),
                      "\">\n<Points>\n"));
    write_vtk_array(points_array, cells.points, file);
    file.write("</Points>\n<Cells>\n");
    write_vtk_array(
      R"(type="Int32" Name="connectivity")", cells.connectivity, file);
    write_vtk_array(R"(type="Int32" Name="offsets")", cells.offsets, file);
    write_vtk_array(
      R"(type="UInt8" Name="types")",
      std::vector(cells.offsets.size(), vtk_lagrange_quadrilateral),
      file);
    file.write("</Cells>\n<PointData Scalars=\"scaled_jacobian\">\n");
    write_vtk_array(det_array, cells.det, file);
    write_vtk_array(scaled_array, cells.scaled_jacobian, file);
    file.write("</PointData>\n<CellData>\n");
    write_vtk_array(patch_array, cells.patch_ids, file);
    if (!materials.empty())
      {
        std::vector<std::int32_t> ids = cells.patch_ids;
        for (std::int32_t &id : ids)
          id = materials[id];
        write_vtk_array(material_array, ids, file);
      }
    file.write("</CellData>\n</Piece>\n</UnstructuredGrid>\n</VTKFile>\n");
  }

  std::string
  pvtu_file(const std::vector<std::string> &pieces, const bool has_materials)
  {
    const auto array = [](const char *attributes) {
      return concat("<PDataArray ", attributes, "/>\n");
    };
    std::string text =
      concat(vtk_file_start("PUnstructuredGrid"),
             "<PUnstructuredGrid GhostLevel=\"0\">\n<PPoints>\n",
             array(points_array),
             "</PPoints>\n<PPointData Scalars=\"scaled_jacobian\">\n",
             array(det_array),
             array(scaled_array),
             "</PPointData>\n<PCellData>\n",
             array(patch_array),
             has_materials ? array(material_array) : "",
             "</PCellData>\n");
    for (const std::string &piece : pieces)
      text += "<Piece Source=\"" + xml_text(piece) + "\"/>\n";
    return text + "</PUnstructuredGrid>\n</VTKFile>\n";
  }
} // namespace harmap
