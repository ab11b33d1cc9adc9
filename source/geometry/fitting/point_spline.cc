#include "geometry/fitting/point_spline.h"

#include "base/numbers.h"
#include "geometry/cutting.h"
#include "geometry/fitting/cubic_spline.h"

#include <algorithm>

namespace harmap
{
  namespace
  {
    /** A slope by chord length has about length one. Further off than the
     * first, it would make a loop or a stop, and is brought within the second.
     */
    constexpr double speed_limit = 0.6, speed_slack = 0.3;

    /** Straightening settles in a few rounds, and more crossings than this are
     * the loop's own. */
    constexpr unsigned int most_rounds = 8, most_crossings = 1000;

    /**
     * Limits the slope at a smooth vertex so that the spline adds no bend to
     * the polygon's: the tangent lies between the two edges, and leaves each by
     * at most twice the turn at its far end.
     */
    Point
    limited(const SampledLoop &loop, const long i, const Point slope)
    {
      const double sign = loop.turn(i) < 0 ? -1 : 1, own = sign * loop.turn(i);
      const auto near = [&](const long k) { return sign * loop.turn(i + k); };
      const auto room = [&](const long k) {
        if (loop.is_corner(i + k))
          return own;
        // The far end may be an inflection, where the turn says nothing.
        return std::min(own, 2 * std::max(std::abs(near(k)), -near(2 * k)));
      };
      double low = own - room(1), high = room(-1);
      if (low > high)
        low = high = own * (room(-1) + 1e-12) / (room(-1) + room(1) + 2e-12);
      // At an inflection both edges lie to one side of the tangent.
      if (near(-1) * near(1) < 0 && !loop.is_corner(i - 1) &&
          !loop.is_corner(i + 1))
        {
          const double slack =
            std::min(std::abs(near(-1)), std::abs(near(1))) / 3;
          low -= slack;
          high += slack;
        }
      const double angle = sign * angle_between(loop.edge(i - 1), slope);
      if (low <= angle && angle <= high &&
          std::abs(norm(slope) - 1) < speed_limit)
        return slope;
      return std::clamp(norm(slope), 1 - speed_slack, 1 + speed_slack) *
             rotation(sign *
                      std::clamp(angle, low, high))(unit(loop.edge(i - 1)));
    }

    /** The slope at a corner that makes the end span a parabola, unless that
     * would take more than a third of the corner's angle. */
    Point
    corner_slope(const SampledLoop &loop,
                 const long corner,
                 const bool starts,
                 const Point next)
    {
      const Point chord = unit(loop.edge(starts ? corner : corner - 1)),
                  slope = 2 * chord - next;
      const double angle = angle_between(chord, slope),
                   room = (pi - std::abs(loop.turn(corner))) / 3;
      const bool narrows = (angle * loop.turn(corner) > 0) == starts;
      return narrows && std::abs(angle) > room ?
               rotation(std::copysign(room, angle))(chord) :
               slope;
    }

    /** The spline through the vertices from first to last. */
    Curve
    spline_between(const SampledLoop &loop, const long first, const long last)
    {
      std::vector<Point> points;
      for (long i = first; i <= last; ++i)
        points.push_back(loop.point(i));
      SplineEnds ends;
      ends.parabolic = true;
      if (!loop.is_corner(first) && loop.is_straight(first - 1))
        ends.slopes[0] = unit(loop.edge(first - 1));
      if (!loop.is_corner(last) && loop.is_straight(last))
        ends.slopes[1] = unit(loop.edge(last));
      ends.periodic = !loop.is_corner(first) && !ends.slopes[0];

      std::vector<Point> slopes = spline_slopes(points, ends);
      const long n = last - first;
      for (long k = 0; k <= n; ++k)
        if (ends.periodic || (k > 0 && k < n))
          slopes[k] = limited(loop, first + k, slopes[k]);
      if (loop.is_corner(first))
        slopes[0] = corner_slope(loop, first, true, slopes[1]);
      if (loop.is_corner(last))
        slopes[n] = corner_slope(loop, last, false, slopes[n - 1]);
      return hermite_spline(points, slopes);
    }

    Stretches
    stretches(const SampledLoop &loop)
    {
      std::vector<long> starts;
      for (long i = 0; i < loop.size(); ++i)
        if (loop.is_corner(i) || loop.is_straight(i - 1) || loop.is_straight(i))
          starts.push_back(i);
      if (starts.empty())
        starts.push_back(0);
      Stretches curves;
      for (std::size_t k = 0; k < starts.size(); ++k)
        {
          const long first = starts[k], last = k + 1 < starts.size() ?
                                                 starts[k + 1] :
                                                 starts[0] + loop.size();
          curves.push_back({loop.is_straight(first) ?
                              line(loop.point(first), loop.point(last)) :
                              spline_between(loop, first, last),
                            static_cast<unsigned int>(first)});
        }
      return curves;
    }
  } // namespace

  Stretches
  curves_through(SampledLoop &loop, const double tolerance)
  {
    for (unsigned int round = 0;; ++round)
      {
        Stretches curves = stretches(loop);
        const std::vector<Cut> cuts = meetings(curves, tolerance);
        if (cuts.empty() || cuts.size() > most_crossings ||
            round == most_rounds)
          return curves;
        for (const auto &[c, t] : cuts)
          {
            const std::vector<double> ends = breaks(curves[c].curve.basis);
            loop.straighten(
              curves[c].source +
              (std::upper_bound(ends.begin(), ends.end(), t) - ends.begin()) -
              1);
          }
      }
  }
} // namespace harmap
