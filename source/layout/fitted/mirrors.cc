#include "layout/fitted/mirrors.h"

#include "outline/partition.h"

#include <algorithm>

namespace harmap::meshing
{
  void
  Mirror::match(const std::vector<LoopPath> &paths,
                const double share,
                std::vector<std::vector<double>> &positions) const
  {
    const auto inside = [&](const Side &side) {
      std::vector<double> &all = positions[side.loop];
      const double slack = share * paths[side.loop].length() / 2;
      return std::pair(
        std::lower_bound(all.begin(), all.end(), side.begin + slack),
        std::lower_bound(all.begin(), all.end(), side.end - slack));
    };
    std::vector<double> offsets{0};
    for (const unsigned int k : {0, 1})
      {
        const auto [first, last] = inside(sides[k]);
        for (auto position = first; position != last; ++position)
          offsets.push_back(k == 0 ? *position - sides[0].begin :
                                     sides[1].end - *position);
      }
    std::sort(offsets.begin(), offsets.end());
    const double slack =
      2 * share *
      std::max(paths[sides[0].loop].length(), paths[sides[1].loop].length());
    offsets.erase(std::unique(offsets.begin(),
                              offsets.end(),
                              [&](const double a, const double b) {
                                return b - a < slack;
                              }),
                  offsets.end());
    offsets.erase(offsets.begin());
    offsets.erase(std::lower_bound(offsets.begin(),
                                   offsets.end(),
                                   sides[0].end - sides[0].begin - slack),
                  offsets.end());

    for (const unsigned int k : {0, 1})
      {
        std::vector<double> own(offsets.size());
        for (std::size_t i = 0; i < own.size(); ++i)
          own[i] = k == 0 ? sides[0].begin + offsets[i] :
                            sides[1].end - offsets[own.size() - 1 - i];
        std::vector<double> &all = positions[sides[k].loop];
        const auto [first, last] = inside(sides[k]);
        all.insert(all.erase(first, last), own.begin(), own.end());
      }
  }

  std::vector<Mirror>
  mirrors_of(const Outline &outline, const std::vector<LoopPath> &paths)
  {
    if (outline.partition() == nullptr)
      return {};
    std::vector<Mirror::Side> sides(outline.curves().size());
    for (unsigned int loop = 0; loop < paths.size(); ++loop)
      {
        auto link = outline.loops()[loop].links.rbegin();
        double end = paths[loop].length();
        for (auto knot = paths[loop].knots().rbegin();
             knot != paths[loop].knots().rend();
             ++knot)
          if (knot->is_joint)
            {
              sides[(link++)->curve] = {loop, knot->position, end};
              end = knot->position;
            }
      }
    std::vector<Mirror> mirrors;
    for (const Partition::Seam &seam : outline.partition()->seams)
      mirrors.push_back({{sides[seam.curves[0]], sides[seam.curves[1]]}});
    return mirrors;
  }
} // namespace harmap::meshing
