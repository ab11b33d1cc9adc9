#pragma once
#include "map/quality.h"
#include "pipeline/economy/figures.h"

#include <harmap/map/map.h>
#include <harmap/solver/report.h>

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
  };

  /** The text of report.json for a certified map. */
  std::string
  report_file(const Map &map, const CellFigures &cells, const RunRecord &run);
} // namespace harmap
