#pragma once
#include "pipeline/schemes/study.h"

namespace harmap
{
  /** Every run, and then the last rate of each scheme and degree. */
  std::string
  text_table(const std::vector<Series> &study);

  /** A line for each run; a figure that does not exist is empty. */
  std::string
  csv_table(const std::vector<Series> &study);
} // namespace harmap
