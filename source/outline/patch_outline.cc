#include "outline/patch_outline.h"

#include "geometry/cutting.h"
#include "outline/frame.h"

namespace harmap
{
  namespace
  {
    Stretches
    without_pairs(const Stretches &sides, const double reach)
    {
      std::vector<unsigned int> n_copies(sides.size());
      for (const unsigned int original : originals(sides, reach))
        ++n_copies[original];
      Stretches rest;
      for (std::size_t s = 0; s < sides.size(); ++s)
        if (n_copies[s] % 2 == 1 &&
            box_around(sides[s].curve.points).size() > reach)
          rest.push_back(sides[s]);
      return rest;
    }
  } // namespace

  std::vector<BoundaryCurve>
  uncovered_sides(const std::vector<BoundaryCurve> &sides,
                  const double tolerance)
  {
    const Frame frame(sides);
    const double reach = std::max(tolerance, 10 * frame.noise) * frame.size;
    const Stretches rest = without_pairs(stretches_of(sides), reach);
    std::vector<BoundaryCurve> result;
    for (auto &[curve, s] :
         without_pairs(cut(rest, junctions(rest, reach), reach), reach))
      result.push_back({std::move(curve), sides[s].boundary_id, sides[s].name});
    return result;
  }
} // namespace harmap
