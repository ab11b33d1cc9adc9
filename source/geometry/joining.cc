#include "geometry/joining.h"

#include "base/assert.h"
#include "base/numbers.h"
#include "geometry/box_tree.h"

#include <numeric>

namespace harmap
{
  std::vector<unsigned int>
  pair_nearest(const std::vector<Point> &points,
               const double least,
               const double reach,
               const std::function<bool(unsigned int, unsigned int)> &may_join)
  {
    Assert(least > 0, ExcMessage("A radius of zero cannot grow."));
    std::vector<unsigned int> partner(points.size(), no_index),
      loose(points.size());
    std::iota(loose.begin(), loose.end(), 0);
    for (double radius = 0; loose.size() > 1 && radius < reach;)
      {
        radius = std::clamp(4 * radius, std::min(least, reach), reach);
        const BoxTree tree(
          loose, [&](const unsigned int e) { return box_around(points[e]); });
        std::vector<std::tuple<double, unsigned int, unsigned int>> pairs;
        for (const unsigned int a : loose)
          for (const unsigned int i :
               tree.meeting(box_around(points[a], radius)))
            if (const double length = norm(points[a] - points[loose[i]]);
                a < loose[i] && length <= radius && may_join(a, loose[i]))
              pairs.emplace_back(length, a, loose[i]);
        std::sort(pairs.begin(), pairs.end());
        for (const auto &[length, a, b] : pairs)
          if (partner[a] == no_index && partner[b] == no_index)
            {
              partner[a] = b;
              partner[b] = a;
            }
        loose.erase(std::remove_if(loose.begin(),
                                   loose.end(),
                                   [&](const unsigned int e) {
                                     return partner[e] != no_index;
                                   }),
                    loose.end());
      }
    return partner;
  }

  std::vector<Walk>
  walks(const std::vector<unsigned int> &partner)
  {
    std::vector<Walk> result;
    std::vector<bool> walked(partner.size() / 2);
    for (unsigned int c = 0; c < walked.size(); ++c)
      if (!walked[c])
        {
          unsigned int e = 2 * c;
          while (partner[e] != no_index && partner[e] != 2 * c + 1)
            e = partner[e] ^ 1;
          result.emplace_back();
          for (e = partner[e] == no_index ? e : 2 * c;
               e != no_index && !walked[e / 2];
               e = partner[e ^ 1])
            {
              Assert(partner[e] == no_index || partner[partner[e]] == e,
                     ExcMessage("Partners must be mutual."));
              walked[e / 2] = true;
              result.back().push_back({e / 2, e % 2 == 1});
            }
        }
    return result;
  }
} // namespace harmap
