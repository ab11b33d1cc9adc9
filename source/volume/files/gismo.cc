#include "base/quoting.h"
#include "base/text.h"
#include "io/export/writers.h"
#include "volume/files/files.h"

#include <set>

namespace harmap
{
  namespace
  {
    /** G+Smo's numbers of the sides w = 0 and w = 1. */
    constexpr std::array<unsigned int, 2> end_sides{5, 6};

    void
    write_patch(const Volume::Patch &patch,
                const std::size_t id,
                StagedFile &file)
    {
      const bool has_weights = !patch.weights.empty();
      file.write(
        concat(" <Geometry type=\"",
               has_weights ? "TensorNurbs3" : "TensorBSpline3",
               "\" id=\"",
               id,
               "\">\n",
               has_weights ? "  <Basis type=\"TensorNurbsBasis3\">\n" : "",
               "  <Basis type=\"TensorBSplineBasis3\">\n"));
      for (unsigned int d = 0; d < 3; ++d)
        file.write(concat("   <Basis type=\"BSplineBasis\" index=\"",
                          d,
                          "\">\n    <KnotVector degree=\"",
                          patch.bases[d].degree,
                          "\">",
                          joined(patch.bases[d].knots, " ", exact_text),
                          "</KnotVector>\n   </Basis>\n"));
      if (has_weights)
        file.write("  </Basis>\n  <weights>\n" +
                   joined(patch.weights, "\n", exact_text) +
                   "\n  </weights>\n");
      file.write("  </Basis>\n  <coefs geoDim=\"3\">\n");
      for (const auto &[x, y, z] : patch.points)
        file.write(number_line({x, y, z}));
      file.write("  </coefs>\n </Geometry>\n");
    }

    /** As in map.xml, with w matching w. */
    std::string
    interface_rows(const Volume &volume)
    {
      std::string rows;
      for (const auto &[patches, sides, reversed] :
           volume.section().interfaces())
        {
          const auto [a, b] = sides;
          const bool swapped = a / 2 != b / 2, across = a % 2 == b % 2;
          rows += concat(patches[0],
                         ' ',
                         a + 1,
                         ' ',
                         patches[1],
                         ' ',
                         b + 1,
                         swapped ? " 1 0 2 " : " 0 1 2 ",
                         a < 2 ? across : !reversed,
                         ' ',
                         a < 2 ? !reversed : across,
                         " 1\n");
        }
      if (volume.is_closed())
        for (std::size_t k = 0; k < volume.section().patches().size(); ++k)
          rows += concat(
            k, ' ', end_sides[0], ' ', k, ' ', end_sides[1], " 0 1 2 1 1 0\n");
      return rows;
    }

    /** The patches and sides, counted from 1, that belong to no interface. */
    std::string
    boundary_rows(const Volume &volume)
    {
      std::set<std::pair<unsigned int, unsigned int>> inner;
      for (const Map::Interface &interface : volume.section().interfaces())
        for (const unsigned int k : {0, 1})
          inner.emplace(interface.patches[k], interface.sides[k]);
      std::string rows;
      for (unsigned int k = 0; k < volume.section().patches().size(); ++k)
        for (unsigned int side = 0; side < (volume.is_closed() ? 4 : 6); ++side)
          if (inner.count({k, side}) == 0)
            rows += concat(k, ' ', side + 1, '\n');
      return rows;
    }

    std::string
    id_rows(const std::vector<Map::BoundarySegment> &segments)
    {
      std::string rows;
      for (const auto &[patch, side, begin, end, id] : segments)
        rows += concat(patch,
                       ' ',
                       side + 1,
                       ' ',
                       exact_text(begin),
                       ' ',
                       exact_text(end),
                       ' ',
                       id,
                       '\n');
      return rows;
    }

    std::string
    material_elements(const Map::Features &features)
    {
      std::string text;
      for (std::size_t m = 0; m < features.material_names.size(); ++m)
        {
          std::vector<std::size_t> patches;
          for (std::size_t k = 0; k < features.materials.size(); ++k)
            if (features.materials[k] == m)
              patches.push_back(k);
          text += concat("  <material name=\"",
                         xml_text(features.material_names[m]),
                         "\">",
                         joined(patches, " ", concat<std::size_t>),
                         "</material>\n");
        }
      return text;
    }

    /** Nothing if there are no rows. */
    std::string
    element(const char *name, const std::string &rows)
    {
      return rows.empty() ?
               "" :
               concat("  <", name, ">\n", rows, "  </", name, ">\n");
    }
  } // namespace

  void
  write_volume(const Volume &volume, StagedFile &file)
  {
    const Map &section = volume.section();
    const unsigned int n = section.patches().size();
    file.write("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<xml>\n");
    std::vector<Map::BoundarySegment> segments = section.boundary();
    for (unsigned int k = 0; k < n; ++k)
      {
        write_patch(volume.patch(k), k, file);
        if (!volume.is_closed())
          for (const unsigned int end : {0, 1})
            segments.push_back(
              {k, end_sides[end] - 1, 0, 1, volume.end_ids()[end]});
      }
    file.write(
      concat(" <MultiPatch parDim=\"3\" id=\"",
             n,
             "\">\n  <patches type=\"id_range\">0 ",
             n - 1,
             "</patches>\n",
             element("interfaces", interface_rows(volume)),
             element("boundary", boundary_rows(volume)),
             element("boundaryIds", id_rows(segments)),
             material_elements(section.features()),
             element("innerLines", id_rows(section.features().inner_lines)),
             " </MultiPatch>\n</xml>\n"));
  }

  void
  write_volume(const Volume &volume, const std::string &path)
  {
    StagedFile file(path);
    write_volume(volume, file);
    file.commit();
  }
} // namespace harmap
