#include "io/import/import.h"

namespace harmap
{
  std::optional<ImportedCurves>
  import_curves(const std::string &,
                const ImportParameters &,
                double,
                unsigned int)
  {
    return std::nullopt;
  }

  unsigned int
  next_boundary_id(const std::vector<BoundaryCurve> &)
  {
    return 0;
  }

  void
  add_far_field(std::vector<BoundaryCurve> &, const ImportParameters &)
  {}
} // namespace harmap
