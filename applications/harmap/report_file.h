#pragma once
#include "io/result_folder.h"
#include "map/quality.h"
#include "pipeline/economy/figures.h"

#include <harmap/map/map.h>
#include <harmap/solver/report.h>
#include <harmap/volume/volume.h>

namespace harmap
{
  /** What report.json says besides the map's own figures. */
  struct RunRecord
  {
    std::vector<std::string> inputs;
    std::vector<std::string> notes;
    Report solver;
    Quality quality;
    unsigned int n_ranks = 1;
    double total_seconds = 0;
    /** Apart from the report. */
    FileRecord files = {};
    std::optional<Volume> volume = {};
  };

  /** The text of report.json for a certified map. */
  std::string
  report_file(const Map &map, const CellFigures &cells, const RunRecord &run);

  /** The files that a report.json records; none if it is missing or is no such
   * report. */
  FileRecord
  recorded_files(const std::filesystem::path &report);
} // namespace harmap
