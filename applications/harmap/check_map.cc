#include "check_map.h"

#include "base/quoting.h"
#include "base/text.h"
#include "io/map_file.h"
#include "io/picture/picture.h"
#include "io/result_folder.h"
#include "map/certificate.h"
#include "summary.h"

#include <algorithm>

namespace harmap
{
  namespace
  {
    using Verdict = Certificate::Verdict;

    struct Inspection
    {
      Inspection(GismoFile &file, const Ranks &ranks, std::ostream &log)
      {
        for (const std::string &note : file.notes)
          log << printable(note) << '\n';
        // Other programs number a patch's directions either way round.
        if (const unsigned int n =
              file.format == 0 ? make_right_handed(file.patches) : 0;
            n > 0)
          log << counted(n, "patch is", "patches are")
              << " left-handed, and taken with u reversed\n";
        std::vector<Curve> sides;
        for (const GismoPatch &given : file.patches)
          {
            patches.push_back(given.patch);
            for (unsigned int side = 0; side < 4; ++side)
              sides.push_back(given.side(side));
          }
        weights = weights_of(file.patches);
        size = size_summary(patches);
        if (!weights.empty())
          log << "the patches are rational\n";
        quality = measure_quality({patches, weights}, ranks);
        certificate =
          completed(certify({patches, weights}, ranks),
                    std::move(sides),
                    interfaces_of(file),
                    file.format == 0 ? Seams::allowed : Seams::forbidden);
      }

      std::string
      verdict() const
      {
        return std::array{
          "valid",
          "singular",
          "folded",
          "torn",
          "overlapping"}[static_cast<std::size_t>(certificate.verdict)];
      }

      std::string
      complaint(const std::string &path) const
      {
        const Certificate::Fault &worst = certificate.faults.at(0);
        return concat(path,
                      ": the map is ",
                      verdict(),
                      ": ",
                      describe(worst, {patches, weights}),
                      worst.cause == Certificate::Cause::cell ?
                        ". To compute a valid map with the same outline, run "
                        "harmap on this file." :
                        ". Correct the patches there.");
      }

      std::vector<Patch> patches;
      std::vector<std::vector<double>> weights;
      std::string size;
      Certificate certificate;
      Quality quality;
    };

    void
    report(const Inspection &map,
           const CommandLine &line,
           const Team &team,
           std::ostream &log)
    {
      log << map.verdict() << ": " << map.size << '\n'
          << quality_summary(map.quality) << std::endl;
      if (map.certificate.verdict == Verdict::valid)
        return;

      std::string message = map.complaint(line.files[0]);
      if (!line.directory.empty())
        {
          const ResultFolder folder(line.directory, line.files, team);
          team.on_first([&] {
            message +=
              '\n' +
              folder.show_failure(svg_picture(
                Map(map.patches, {}, {}, {map.weights}),
                {concat(
                   std::filesystem::path(line.files[0]).filename().string(),
                   ": ",
                   map.verdict()),
                 map.size,
                 fault_places({map.patches, map.weights}, map.certificate)}));
          });
        }
      throw Failure(exit_no_certificate, message);
    }
  } // namespace

  void
  check_map(const CommandLine &line, const Team &team, std::ostream &log)
  {
    std::unique_ptr<GismoFile> file;
    std::unique_ptr<const Inspection> map;
    team.together(
      [&] { file = std::make_unique<GismoFile>(read_patches(line.files[0])); });
    team.together(
      [&] { map = std::make_unique<Inspection>(*file, team.ranks(), log); });
    report(*map, line, team, log);
  }
} // namespace harmap
