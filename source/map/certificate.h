#pragma once
#include "base/parallel.h"

#include <harmap/map/certificate.h>

namespace harmap
{
  /** Decides the sign of det J on every cell. The ranks share the cells. */
  Certificate
  certify(const std::vector<Patch> &patches, const Ranks &ranks = {});
} // namespace harmap
