#include "space/line_energy.h"

#include "spline/curve.h"
#include "spline/patch.h"

#include <algorithm>

namespace harmap
{
  namespace
  {
    /** Within a part, the velocity changes by at most this share of itself from
     * one quarter to the next. */
    constexpr double largest_change = 0.3;

    constexpr double shortest_part = 1. / 32;

    void
    bisect(const Curve &curve,
           const unsigned int span,
           const double from,
           const double to,
           std::vector<double> &cuts)
    {
      const auto velocity = [&](const unsigned int quarter) {
        const double t = from + (to - from) * quarter / 4;
        return evaluate(curve,
                        span,
                        (1 - t) * curve.basis.knots[span] +
                          t * curve.basis.knots[span + 1])
          .tangent;
      };
      bool is_smooth = true;
      Point last = velocity(0);
      for (unsigned int quarter = 1; quarter <= 4; ++quarter)
        {
          const Point next = velocity(quarter);
          is_smooth =
            is_smooth && norm(next - last) <=
                           largest_change * std::min(norm(next), norm(last));
          last = next;
        }
      if (is_smooth || to - from <= shortest_part)
        return;
      cuts.push_back((from + to) / 2);
      bisect(curve, span, from, (from + to) / 2, cuts);
      bisect(curve, span, (from + to) / 2, to, cuts);
    }
  } // namespace

  std::vector<LineEnergy::Cuts>
  cuts_at_bends(const Space &space, const Vector &x)
  {
    std::vector<LineEnergy::Cuts> cuts(space.n_cells());
    const std::vector<Patch> patches = space.patches(x);
    for (std::size_t patch = 0, first = 0; patch < patches.size(); ++patch)
      {
        const std::array<std::vector<unsigned int>, 2> lines{
          spans(space.bases(patch)[0]), spans(space.bases(patch)[1])};
        for (unsigned int side = 0; side < 4; ++side)
          if (space.topology().side(patch, side).at_boundary())
            {
              const Curve curve = side_curve(patches[patch], side);
              const unsigned int d = direction_along(side);
              const std::size_t across = side % 2 * (lines[1 - d].size() - 1);
              for (std::size_t k = 0; k < lines[d].size(); ++k)
                {
                  std::vector<double> &own =
                    cuts[first + (d == 0 ? across * lines[0].size() + k :
                                           k * lines[0].size() + across)][d];
                  bisect(curve, lines[d][k], 0, 1, own);
                  std::sort(own.begin(), own.end());
                  own.erase(std::unique(own.begin(), own.end()), own.end());
                }
            }
        first += lines[0].size() * lines[1].size();
      }
    return cuts;
  }
} // namespace harmap
