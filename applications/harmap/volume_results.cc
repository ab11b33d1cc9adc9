#include "volume_results.h"

#include "base/text.h"
#include "spline/knot_vector.h"
#include "summary.h"
#include "volume/clearance.h"
#include "volume/declare.h"
#include "volume/files/files.h"

#include <algorithm>
#include <iomanip>

namespace harmap
{
  bool
  asks_for_gmsh(const ExportParameters &exports)
  {
    return std::count(exports.formats.begin(),
                      exports.formats.end(),
                      ExportParameters::Format::gmsh) > 0;
  }

  void
  check_sweep(const Outline &outline,
              const Parameters &parameters,
              std::vector<std::string> &notes)
  {
    for (const std::string &sentence : idle_entries(parameters.volume))
      notes.push_back(sentence);
    if (parameters.volume.sweep != VolumeParameters::Sweep::revolve)
      return;
    std::vector<Curve> curves;
    for (const BoundaryCurve &given : outline.curves())
      curves.push_back(given.curve);
    side_of_axis(curves, parameters.volume.axis, parameters.geometry.tolerance);
  }

  std::optional<Volume>
  add_volume(const Map &map,
             const Parameters &parameters,
             ResultFolder &folder,
             std::vector<std::string> &notes)
  {
    if (parameters.volume.sweep == VolumeParameters::Sweep::none)
      return std::nullopt;
    const Volume volume(map, parameters);
    check_file_size(volume);
    write_volume(volume, folder.add("volume.xml"));
    write_volume_vtu(volume, folder.add("volume.vtu"));
    const ExportParameters &exports = parameters.output.exports;
    if (asks_for_gmsh(exports))
      if (const std::optional<double> distance =
            write_volume_gmsh(volume, exports, folder.add("volume.msh")))
        notes.push_back(
          concat("volume.msh cannot hold weights; its cells are within ",
                 std::setprecision(2),
                 *distance,
                 " of the volume."));
    return volume;
  }

  std::string
  volume_summary(const Volume &volume)
  {
    const auto [start, end] = volume.end_ids();
    return concat("certified: a volume of ",
                  std::setprecision(10),
                  volume.measure(),
                  " in ",
                  counted(spans(volume.basis()).size(), "layer", "layers"),
                  " of degree ",
                  volume.basis().degree,
                  volume.distance() > 0 ? concat(", within ",
                                                 std::setprecision(2),
                                                 volume.distance(),
                                                 " of the true sweep") :
                                          "",
                  volume.is_closed() ?
                    "; it closes on itself" :
                    concat("; its ends have the ids ", start, " and ", end));
  }
} // namespace harmap
