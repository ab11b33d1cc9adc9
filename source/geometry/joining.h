#pragma once
#include <harmap/point.h>

#include <functional>
#include <vector>

/** Joining curves end to end. The ends of curve c have the numbers 2 c and 2 c
 * + 1, and each has a partner or no_index. */
namespace harmap
{
  /** A curve on a walk. */
  struct Step
  {
    unsigned int curve;
    bool reversed;

    unsigned int
    tail() const
    {
      return 2 * curve + reversed;
    }

    unsigned int
    head() const
    {
      return 2 * curve + !reversed;
    }
  };

  using Walk = std::vector<Step>;

  /**
   * Pairs points within a reach that @p may_join, the nearest first, and gives
   * each one's partner. The search radius grows in steps from @p least, so that
   * each point has few candidates.
   */
  std::vector<unsigned int>
  pair_nearest(const std::vector<Point> &points,
               double least,
               double reach,
               const std::function<bool(unsigned int, unsigned int)> &may_join);

  /** The longest walks from ends to their partners. Each curve is on one, and a
   * closed one starts with its first curve, forwards. */
  std::vector<Walk>
  walks(const std::vector<unsigned int> &partner);
} // namespace harmap
