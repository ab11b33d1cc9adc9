#pragma once
#include "pipeline/pipeline.h"

namespace harmap
{
  /** Takes the steps on the layouts that Layout/Type allows, and enters the
   * best in the report. */
  Expected<Solution>
  search_layouts(Task &task, const std::vector<Operation> &steps);
} // namespace harmap
