#pragma once
#include "io/gismo_file.h"
#include "map/certificate.h"

/** What it takes to check other programs' NURBS maps. */
namespace harmap
{
  /** As certify(). Throws InputError for a degree above 10. */
  Certificate
  certify_rational(const std::vector<GismoPatch> &patches);

  /** A B-spline patch that is close enough to be measured and drawn. */
  Patch
  polynomial_fit(const GismoPatch &given);
} // namespace harmap
