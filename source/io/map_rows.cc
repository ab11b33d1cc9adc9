#include "io/map_rows.h"

#include "base/numbers.h"

namespace harmap
{
  std::vector<Map::Interface>
  interfaces_in(const GismoFile &file, const GismoFile::Table &table)
  {
    const Rows rows(file, table, 8);
    std::vector<Map::Interface> interfaces;
    for (std::size_t r = 0; r < rows.size(); ++r)
      interfaces.push_back(rows.interface(r));
    return interfaces;
  }

  std::vector<Map::BoundarySegment>
  segments_in(const GismoFile &file, const GismoFile::Table &table)
  {
    const Rows rows(file, table, 5);
    std::vector<Map::BoundarySegment> segments;
    for (std::size_t r = 0; r < rows.size(); ++r)
      segments.push_back(rows.segment(r));
    return segments;
  }

  Map::Features
  features_in(const GismoFile &file)
  {
    Map::Features features{weights_of(file.patches)};
    features.inner_lines = segments_in(file, file.inner_lines);
    features.cracks = interfaces_in(file, file.cracks);

    if (!file.materials.empty())
      features.materials.assign(file.patches.size(), no_index);
    for (const auto &[name, table] : file.materials)
      {
        const Rows rows(file, table, 1);
        for (std::size_t r = 0; r < rows.size(); ++r)
          {
            unsigned int &material =
              features.materials[rows.whole(r, 0, 0, file.patches.size() - 1)];
            if (material != no_index)
              rows.reject(r, "names a patch that has a material already");
            material = features.material_names.size();
          }
        features.material_names.push_back(name);
      }

    const Rows motions(file, file.motions, 3),
      pairs(file, file.periodic_pairs, 9);
    for (std::size_t r = 0; r < motions.size(); ++r)
      features.motions.push_back(
        {motions.number(r, 0), {motions.number(r, 1), motions.number(r, 2)}});
    for (std::size_t r = 0; r < pairs.size(); ++r)
      features.periodic_pairs.push_back(
        {pairs.interface(r), pairs.whole(r, 8, 0, motions.size() - 1.)});
    return features;
  }
} // namespace harmap
