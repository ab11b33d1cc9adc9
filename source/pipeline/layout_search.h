#pragma once
#include "pipeline/pipeline.h"

namespace harmap
{
  /** Tries the layouts that Layout/Type allows. Gives the best attempt, which
   * may have failed. */
  Attempt
  search_layouts(Task &task);
} // namespace harmap
