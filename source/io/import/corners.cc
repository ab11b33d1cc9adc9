#include "io/import/corners.h"

#include "base/numbers.h"

#include <algorithm>

namespace harmap::drawing
{
  namespace
  {
    constexpr double degree = pi / 180;
    /** A smaller turn is round-off. */
    constexpr double no_turn = 1e-9;
  } // namespace

  SampledLoop::SampledLoop(const PointList &loop, const double corner_angle)
  {
    for (const ListedPoint &point : loop)
      points.push_back(point.at);
    for (long i = 0; i < size(); ++i)
      turns.push_back(angle_between(edge(i - 1), edge(i)));
    for (long i = 0; i < size(); ++i)
      corners.push_back(corner_angle > 0 ? std::abs(turn(i)) > corner_angle :
                                           looks_like_corner(i));
    if (corner_angle == 0)
      break_short_stretches();
    for (long i = 0; i < size(); ++i)
      straight.push_back(looks_straight(i));
    // Two straight edges cannot meet smoothly at an angle.
    for (long i = 0; i < size(); ++i)
      if (is_straight(i - 1) && is_straight(i) && std::abs(turn(i)) > no_turn)
        corners[i] = true;
  }

  bool
  SampledLoop::looks_like_corner(const long i) const
  {
    // Turns near the vertex, positive if they go the same way as its own.
    const auto near = [&](const long k) {
      return turn(i) < 0 ? -turn(i + k) : turn(i + k);
    };
    const double own = near(0), sides = std::abs(near(-1)) + std::abs(near(1));
    if (own < 5 * degree)
      return own > degree && own > 100 * sides;
    // On a circle a turn is at most the sum of its neighbours, however the
    // points are spaced. At a coarsely sampled nose it is more, but there the
    // turns go on falling to both sides.
    const auto falls = [&](const long k) {
      return near(k) > 5 * degree && near(k) > 2 * std::abs(near(2 * k));
    };
    if (own > (falls(-1) && falls(1) ? 6 : 2) * sides)
      return true;
    // The two ends of a chamfer hide each other from that test.
    for (const long k : {-1, 1})
      if (std::min(own, std::abs(near(k))) >
          5 * (std::abs(near(-k)) + std::abs(near(2 * k))))
        return true;
    const auto [least, most] = std::minmax({near(-1), near(1)});
    if (own > 20 * degree && most < -5 * degree)
      return true;
    if (own < 40 * degree)
      return false;
    // A sharp turn is smooth only as the peak, or beside the peak, of a bend
    // that dies away.
    const auto dies_away = [&](const long k) {
      return near(k) > 0 && (near(k) < 40 * degree ||
                             (near(2 * k) > 0 && near(2 * k) < 40 * degree &&
                              near(2 * k) > near(k) / 6));
    };
    return own > 140 * degree || least < own / 10 || !dies_away(-1) ||
           !dies_away(1);
  }

  /** One or two distinct turns between corners are no evidence of a curve. */
  void
  SampledLoop::break_short_stretches()
  {
    const std::vector<bool> given = corners;
    for (long i = 0; i < size(); ++i)
      for (long length = 2; given[i] && length <= 3; ++length)
        if (given[wrapped(i + length)])
          for (long k = i + 1; k < i + length; ++k)
            corners[wrapped(k)] =
              corners[wrapped(k)] || std::abs(turn(k)) > no_turn;
  }

  bool
  SampledLoop::looks_straight(const long i) const
  {
    const auto is_flat = [&](const long k) {
      return std::abs(turn(k)) <= no_turn;
    };
    const auto is_firm = [&](const long k) {
      return is_flat(k) || is_corner(k);
    };
    // Rounding may put three points of a curve in line, but hardly four.
    if ((is_firm(i) && is_firm(i + 1)) || (is_flat(i) && is_firm(i - 1)) ||
        (is_flat(i + 1) && is_firm(i + 2)))
      return true;
    // A long edge that is a chord of the curve has large turns at its ends; a
    // tangent line has small ones.
    const auto leaves_tangentially = [&](const long end, const long step) {
      const double ratio = norm(edge(i)) / norm(edge(i + step));
      return is_corner(end) || ratio > 10 ||
             (ratio > 1.5 &&
              std::abs(turn(end)) < 0.7 * std::abs(turn(end + step)) &&
              std::abs(turn(end + step)) <
                1.2 * std::abs(turn(end + 2 * step)));
    };
    return leaves_tangentially(i, -1) && leaves_tangentially(i + 1, 1);
  }

  std::size_t
  SampledLoop::wrapped(const long i) const
  {
    return (i % size() + size()) % size();
  }

  Point
  SampledLoop::point(const long i) const
  {
    return points[wrapped(i)];
  }

  Point
  SampledLoop::edge(const long i) const
  {
    return point(i + 1) - point(i);
  }

  double
  SampledLoop::turn(const long i) const
  {
    return turns[wrapped(i)];
  }

  bool
  SampledLoop::is_corner(const long i) const
  {
    return corners[wrapped(i)];
  }

  bool
  SampledLoop::is_straight(const long i) const
  {
    return straight[wrapped(i)];
  }

  void
  SampledLoop::straighten(const long i)
  {
    straight[wrapped(i)] = corners[wrapped(i)] = corners[wrapped(i + 1)] = true;
  }
} // namespace harmap::drawing
