#include "io/export/export.h"

#include "base/quoting.h"
#include "base/text.h"
#include "io/export/writers.h"
#include "io/name_list.h"

#include <algorithm>

namespace harmap
{
  namespace
  {
    struct Writer
    {
      const char *format;
      const char *file;
      std::string (*write)(const Map &, const ExportParameters &);
    };

    /** In the order of ExportParameters::Format. */
    constexpr std::array<Writer, 6> writers{
      {{"gmsh", "map.msh", gmsh_text},
       {"step", "map.step", step_text},
       {"iges", "map.iges", iges_text},
       {"geopdes", "map_geopdes.txt", geopdes_text},
       {"mfem", "map.mesh", mfem_text},
       {"dealii", "map_dealii.msh", dealii_text}}};

    /** A user's name as one line. Gmsh quotes it, and cuts it at 127 bytes. */
    std::string
    label(const std::string &text)
    {
      std::string name = printable(text.substr(0, 120));
      name.erase(std::remove(name.begin(), name.end(), '"'), name.end());
      return name;
    }

    void
    declare_formats(Declarations &declarations,
                    std::vector<ExportParameters::Format> &formats)
    {
      std::vector<std::string> names(writers.size());
      for (std::size_t w = 0; w < writers.size(); ++w)
        names[w] = writers[w].format;
      declarations.add(
        {"Output/Export",
         "any of " + comma_list(names),
         "Further formats to write the map in, separated by commas.",
         [&formats, names] {
           std::vector<std::string> chosen(formats.size());
           for (std::size_t f = 0; f < formats.size(); ++f)
             chosen[f] = names.at(static_cast<std::size_t>(formats[f]));
           return comma_list(chosen);
         },
         [&formats, names](const std::string &list) {
           formats.clear();
           for (const std::string &word : split(list, ", "))
             formats.push_back(static_cast<ExportParameters::Format>(
               Declarations::index_of(word, names)));
         }});
    }
  } // namespace

  std::vector<ExportedFile>
  exported_files(const Map &map, const ExportParameters &parameters)
  {
    std::vector<ExportedFile> files;
    for (std::size_t w = 0; w < writers.size(); ++w)
      if (std::count(parameters.formats.begin(),
                     parameters.formats.end(),
                     static_cast<ExportParameters::Format>(w)) > 0)
        files.push_back({writers[w].file, writers[w].write(map, parameters)});
    return files;
  }

  void
  declare(Declarations &declarations, ExportParameters &parameters)
  {
    declare_formats(declarations, parameters.formats);
    declare_names(declarations,
                  "Output/Boundary names",
                  parameters.boundary_names,
                  "The names of the boundary ids 0, 1, ... in the Gmsh and "
                  "GeoPDEs files. The others are called boundary_ID.");
    declarations.choice("Output/Length unit",
                        parameters.length_unit,
                        {"mm", "cm", "m", "inch", "foot"},
                        "The unit that the STEP and IGES files state. The "
                        "numbers are never scaled.");
  }

  std::string
  boundary_name(const unsigned int id, const ExportParameters &parameters)
  {
    if (id >= parameters.boundary_names.size())
      return concat("boundary_", id);
    return label(parameters.boundary_names[id]);
  }

  std::size_t
  n_materials(const Map &map)
  {
    return std::max<std::size_t>(1, map.features().material_names.size());
  }

  unsigned int
  material_of(const Map &map, const std::size_t patch)
  {
    return map.features().materials.empty() ? 0 :
                                              map.features().materials[patch];
  }

  std::string
  material_name(const Map &map, const std::size_t material)
  {
    const std::vector<std::string> &names = map.features().material_names;
    return names.empty() ? "domain" : label(names[material]);
  }

  std::string
  number_line(const std::vector<double> &numbers)
  {
    return joined(numbers, " ", exact_text) + '\n';
  }
} // namespace harmap
