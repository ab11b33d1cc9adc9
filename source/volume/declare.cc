#include "volume/declare.h"

#include "base/text.h"

namespace harmap
{
  void
  declare(Declarations &list, VolumeParameters &parameters)
  {
    list.choice("Volume/Sweep",
                parameters.sweep,
                {"none", "extrude", "revolve"},
                "How the map is swept into a volume, which is written to "
                "volume.xml and volume.vtu.");
    list.number("Volume/Length",
                parameters.length,
                1e-30,
                1e30,
                "For extrude: the length along z, in the file's unit.");
    list.number("Volume/Twist",
                parameters.twist,
                -36000,
                36000,
                "For extrude: the degrees by which the section turns about the "
                "z axis over that length, counter-clockwise.");
    list.choice("Volume/Axis",
                parameters.axis,
                {"x", "y"},
                "For revolve: the axis of the drawing to turn about. The "
                "section must stay clear of it.");
    list.number("Volume/Angle",
                parameters.angle,
                1e-6,
                360,
                "For revolve: the degrees to turn by, starting towards +z. A "
                "full turn closes on itself.");
    list.integer("Volume/Knot spans",
                 parameters.knot_spans,
                 0,
                 most_sweep_spans,
                 "The fewest spans along the sweep; Geometry/Tolerance may "
                 "need more. 0 follows Space/Cell size, or else the section's "
                 "longest cell edge, up to 32 spans.");
  }

  std::vector<std::string>
  idle_entries(const VolumeParameters &parameters)
  {
    using Kind = VolumeParameters::Sweep;
    const VolumeParameters defaults;
    std::vector<std::string> sentences;
    const auto check =
      [&](const char *key, const bool is_set, const Kind reader) {
        if (is_set && parameters.sweep != reader)
          sentences.push_back(
            concat("Volume/",
                   key,
                   " has no effect without Volume/Sweep = ",
                   reader == Kind::extrude ? "extrude." : "revolve."));
      };
    check("Length", parameters.length != defaults.length, Kind::extrude);
    check("Twist", parameters.twist != defaults.twist, Kind::extrude);
    check("Axis", parameters.axis != defaults.axis, Kind::revolve);
    check("Angle", parameters.angle != defaults.angle, Kind::revolve);
    return sentences;
  }
} // namespace harmap
