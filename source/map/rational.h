#pragma once
#include "map/certificate.h"

#include <string>

/** What it takes to check other programs' NURBS maps. */
namespace harmap
{
  struct RationalPatch
  {
    Patch patch;
    /** Empty for a polynomial patch. */
    std::vector<double> weights;
    /** For messages. */
    std::string name;
  };

  /** As certify(). Throws InputError for a degree above 10. */
  Certificate
  certify_rational(const std::vector<RationalPatch> &patches);

  /** A B-spline patch that is close enough to be measured and drawn. */
  Patch
  polynomial_fit(const RationalPatch &given);
} // namespace harmap
