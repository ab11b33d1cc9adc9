#include "geometry/fitting/corners.h"

#include "base/numbers.h"

#include <algorithm>

namespace harmap
{
  namespace
  {
    constexpr double degree = pi / 180;
    /** A smaller turn is round-off. */
    constexpr double no_turn = 1e-9;

    /** A slight turn is a corner only between all but straight edges, with this
     * ratio to their turns. A distinct one is a corner if both neighbours turn
     * the other way. A sharp one is smooth only in a bend that dies away, and a
     * reversal never. */
    constexpr double slight = 5 * degree, isolation = 100,
                     distinct = 20 * degree, sharp = 40 * degree,
                     reversal = 140 * degree;

    /** How many times the sum of the turns beside it a turn must be to make a
     * corner: in general, at a nose, and at the two ends of a chamfer. */
    constexpr double peak_ratio = 2, nose_ratio = 6, chamfer_ratio = 5;

    /** A bend that dies away loses at most these factors from its peak and
     * further on. */
    constexpr double first_decay = 10, next_decay = 6;

    /** Up to this ratio, neighbouring edges or turns are samples of one curve.
     */
    constexpr double even_ratio = 1.5;

    /** A curve leaves a line at a corner from this turn on. */
    constexpr double least_kink = 2 * degree;

    /** So many turns between corners show a curve, even if they differ by more
     * than this share of their sum. */
    constexpr long long_stretch = 5;
    constexpr double alike_share = 0.3;

    /** An edge this many times its neighbour is a flat; with a turn that a
     * tangent line would not need, the lesser ratio is enough. */
    constexpr double flat_ratio = 10, chord_ratio = 4, chord_turn = 15 * degree;

    /** Where an arc leaves a line, the turn is half the next one, which equals
     * the one after; these allow for uneven steps. */
    constexpr double tangent_share = 0.7, steady_ratio = 1.2;
  } // namespace

  SampledLoop::SampledLoop(std::vector<Point> loop,
                           const double corner_angle,
                           const double noise)
    : noise(noise)
    , points(std::move(loop))
  {
    for (long i = 0; i < size(); ++i)
      turns.push_back(angle_between(edge(i - 1), edge(i)));
    for (long i = 0; i < size(); ++i)
      corners.push_back(corner_angle > 0 ? std::abs(turn(i)) > corner_angle :
                                           std::abs(turn(i)) > noise_angle(i) &&
                                             looks_like_corner(i));
    if (corner_angle == 0)
      break_short_stretches();
    straight.resize(points.size());
    // A corner at the end of a straight edge may make the next one straight.
    for (unsigned int pass = 0; pass < 2; ++pass)
      {
        for (long i = 0; i < size(); ++i)
          straight[i] = looks_straight(i);
        for (long i = 0; i < size(); ++i)
          corners[i] = corners[i] || ends_line_abruptly(i, corner_angle == 0);
      }
  }

  double
  SampledLoop::noise_angle(const long i) const
  {
    return 1.5 * noise * (1 / norm(edge(i - 1)) + 1 / norm(edge(i)));
  }

  /** A curve that leaves a line tangentially turns less there than at its next
   * point. Two lines cannot meet smoothly at any angle. */
  bool
  SampledLoop::ends_line_abruptly(const long i, const bool detect) const
  {
    const double own = std::abs(turn(i));
    if (is_straight(i - 1) == is_straight(i))
      return is_straight(i) && own > no_turn;
    const long next = is_straight(i) ? i - 1 : i + 1;
    return detect && own > std::max(least_kink, noise_angle(i)) &&
           (is_corner(next) || own > even_ratio * std::abs(turn(next)));
  }

  bool
  SampledLoop::looks_like_corner(const long i) const
  {
    // Turns near the vertex, positive if they go the same way as its own.
    const auto near = [&](const long k) {
      return turn(i) < 0 ? -turn(i + k) : turn(i + k);
    };
    const double own = near(0), sides = std::abs(near(-1)) + std::abs(near(1));
    if (own < slight)
      return own > degree && own > isolation * sides;
    // On a circle a turn is at most the sum of its neighbours, however the
    // points are spaced. At a coarsely sampled nose it is more, but there the
    // turns go on falling to both sides.
    const auto falls = [&](const long k) {
      return near(k) > slight && near(k) > peak_ratio * std::abs(near(2 * k));
    };
    if (own > (falls(-1) && falls(1) ? nose_ratio : peak_ratio) * sides)
      return true;
    // The two ends of a chamfer hide each other from that test.
    for (const long k : {-1, 1})
      if (std::min(own, std::abs(near(k))) >
          chamfer_ratio * (std::abs(near(-k)) + std::abs(near(2 * k))))
        return true;
    const auto [least, most] = std::minmax({near(-1), near(1)});
    if (own > distinct && most < -slight)
      return true;
    if (own < sharp)
      return false;
    // A sharp turn is smooth only as the peak, or beside the peak, of a bend
    // that dies away.
    const auto dies_away = [&](const long k) {
      const long between = k < 0 ? i - 1 : i;
      return near(k) > 0 &&
             (near(k) < sharp ||
              (near(2 * k) < sharp && near(2 * k) > near(k) / next_decay &&
               norm(edge(between)) < even_ratio * norm(edge(between - k))));
    };
    return own > reversal || least < own / first_decay || !dies_away(-1) ||
           !dies_away(1);
  }

  /** One or two turns between corners are no evidence of a curve, and three or
   * four only if they are alike. */
  void
  SampledLoop::break_short_stretches()
  {
    const std::vector<bool> given = corners;
    for (long i = 0; i < size(); ++i)
      {
        long n = 0;
        while (given[i] && n < long_stretch && !given[wrapped(i + n + 1)])
          ++n;
        bool alike = n > 2;
        for (long k = i + 1; k < i + n; ++k)
          alike &= std::abs(turn(k + 1) - turn(k)) <
                   alike_share * std::abs(turn(k + 1) + turn(k));
        for (long k = i + 1; k <= i + n && n < long_stretch && !alike; ++k)
          corners[wrapped(k)] = std::abs(turn(k)) > no_turn;
      }
  }

  bool
  SampledLoop::looks_straight(const long i) const
  {
    const auto is_flat = [&](const long k) {
      return noise == 0 && std::abs(turn(k)) <= no_turn;
    };
    const auto is_firm = [&](const long k) {
      return is_flat(k) || is_corner(k);
    };
    // Rounding may put three points of a curve in line, but hardly four.
    if ((is_firm(i) && is_firm(i + 1)) || (is_flat(i) && is_firm(i - 1)) ||
        (is_flat(i + 1) && is_firm(i + 2)))
      return true;
    // A long edge that is a chord of the curve has large turns at its ends; a
    // tangent line has small ones. A very long one is a flat in either case.
    const auto leaves_tangentially = [&](const long end, const long step) {
      const double ratio = norm(edge(i)) / norm(edge(i + step));
      return is_corner(end) || ratio > flat_ratio ||
             (ratio > chord_ratio && std::abs(turn(end)) > chord_turn) ||
             (ratio > even_ratio && noise == 0 &&
              std::abs(turn(end)) <
                tangent_share * std::abs(turn(end + step)) &&
              std::abs(turn(end + step)) <
                steady_ratio * std::abs(turn(end + 2 * step)));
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
} // namespace harmap
