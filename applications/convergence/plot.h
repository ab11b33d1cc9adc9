#pragma once
#include "pipeline/schemes/study.h"

namespace harmap
{
  /** An SVG picture of a figure against the number of spans, with a panel for
   * each degree. Values that are not positive are left out. */
  std::string
  log_log_plot(const std::vector<Series> &study,
               const std::string &title,
               double Run::*figure);
} // namespace harmap
