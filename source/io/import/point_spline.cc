#include "base/numbers.h"
#include "io/import/contacts.h"
#include "io/import/corners.h"
#include "io/import/cubic_spline.h"
#include "io/import/refit.h"

#include <algorithm>

namespace harmap::drawing
{
  namespace
  {
    Point
    direction_of(const Point vector)
    {
      return vector / norm(vector);
    }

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
      if (low <= angle && angle <= high && norm(slope) > 0.4 &&
          norm(slope) < 1.6)
        return slope;
      return std::clamp(norm(slope), 0.7, 1.3) *
             rotation(sign * std::clamp(angle, low, high))(
               direction_of(loop.edge(i - 1)));
    }

    /** The slope at a corner that makes the end span a parabola, unless that
     * would take more than a third of the corner's angle. */
    Point
    corner_slope(const SampledLoop &loop,
                 const long corner,
                 const bool starts,
                 const Point next)
    {
      const Point chord = direction_of(loop.edge(starts ? corner : corner - 1)),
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
        ends.slopes[0] = direction_of(loop.edge(first - 1));
      if (!loop.is_corner(last) && loop.is_straight(last))
        ends.slopes[1] = direction_of(loop.edge(last));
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

    /** The curves around the loop, and the vertex at which each starts. */
    std::pair<Curves, std::vector<long>>
    stretches(const SampledLoop &loop)
    {
      std::vector<long> starts;
      for (long i = 0; i < loop.size(); ++i)
        if (loop.is_corner(i) || loop.is_straight(i - 1) || loop.is_straight(i))
          starts.push_back(i);
      if (starts.empty())
        starts.push_back(0);
      Curves curves;
      for (std::size_t k = 0; k < starts.size(); ++k)
        {
          const long first = starts[k], last = k + 1 < starts.size() ?
                                                 starts[k + 1] :
                                                 starts[0] + loop.size();
          curves.push_back({loop.is_straight(first) ?
                              line(loop.point(first), loop.point(last)) :
                              spline_between(loop, first, last)});
        }
      return {curves, starts};
    }

    /** Where splines cross in a narrow place, falls back on the polygon. */
    void
    straighten_crossings(SampledLoop &loop,
                         const double tolerance,
                         const Source &source)
    {
      for (unsigned int round = 0; round < 8; ++round)
        {
          const auto [curves, starts] = stretches(loop);
          const std::vector<Contact> contacts =
            crossings(curves, tolerance, source);
          if (contacts.empty() || contacts.size() > 1000)
            return;
          for (const auto [c, t] : contacts)
            {
              const std::vector<double> ends = breaks(curves[c].curve.basis);
              loop.straighten(
                starts[c] +
                (std::upper_bound(ends.begin(), ends.end(), t) - ends.begin()) -
                1);
            }
        }
    }
  } // namespace

  Curves
  polygon_through(const PointList &loop, const Source &source)
  {
    Curves curves;
    for (std::size_t i = 0; i < loop.size(); ++i)
      curves.push_back({line(loop[i].at, loop[(i + 1) % loop.size()].at),
                        0,
                        source.place(loop[i].line)});
    return curves;
  }

  Curves
  curves_through(const PointList &points,
                 const double resolution,
                 const double tolerance,
                 Source &source)
  {
    Box box;
    for (const ListedPoint &point : points)
      box.add(point.at);
    const bool is_noisy = points.size() > 400 && resolution > tolerance &&
                          resolution < 1e-2 * box.size();
    SampledLoop loop(points,
                     source.parameters.corner_angle * pi / 180,
                     is_noisy ? resolution : 0);
    straighten_crossings(loop, tolerance, source);
    auto [curves, starts] = stretches(loop);
    for (std::size_t c = 0; c < curves.size(); ++c)
      {
        curves[c].name = source.place(points[starts[c]].line);
        // Every knot costs a line through the map, so dense points are thinned;
        // very dense ones within their rounding, which is then mere noise.
        Curve &curve = curves[c].curve;
        const std::size_t n = breaks(curve.basis).size();
        const double allowed = is_noisy ? 2 * resolution : 0.9 * tolerance;
        const std::optional<Curve> fit =
          n < 16 ? std::nullopt : fit_by_length(curve, allowed, 2 * n / 3);
        curve = fit.value_or(curve);
        if (fit && is_noisy)
          source.note(concat("smoothed the dense points within ",
                             allowed,
                             ", two units of their last digit."));
      }
    long n_corners = 0;
    for (long i = 0; i < loop.size(); ++i)
      n_corners += loop.is_corner(i);
    source.note(
      concat("found corners at ", n_corners, " of ", loop.size(), " points."));
    return curves;
  }
} // namespace harmap::drawing
