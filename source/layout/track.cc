#include "layout/track.h"

#include <algorithm>

namespace harmap
{
  namespace
  {
    /** A cubic spline on spans of length h misses a jump J in derivative m by
     * about this times J h^m. */
    constexpr std::array<double, 3> miss{0.2, 0.03, 0.004};

    /** No map has longer spans than this share of the outline's size. */
    constexpr double longest_span = 0.2;

    /** The curvature and its slope, from differences on one side of a position.
     */
    std::array<double, 2>
    bending(const LoopPath &loop, const double position, const double room)
    {
      // Near enough for the differences, and clear of a speed of zero.
      const double step = 0.02 * room;
      std::array<double, 2> curvatures{}, lengths{};
      for (unsigned int k = 0; k < 2; ++k)
        {
          const double from = position + (k + 0.5) * step;
          const Point a = loop.tangent(from), b = loop.tangent(from + step);
          lengths[k] = std::copysign(
            norm(loop.point(from + step) - loop.point(from)) + 1e-100, step);
          curvatures[k] = cross(a, b) / lengths[k];
        }
      const double slope =
        2 * (curvatures[1] - curvatures[0]) / (lengths[0] + lengths[1]);
      return {curvatures[0] - slope * lengths[0], slope};
    }
  } // namespace

  Track::Track(std::shared_ptr<const Outline> given,
               const unsigned int loop_number)
    : kept_outline(std::move(given))
    , loop(*kept_outline, loop_number)
    , tolerance(kept_outline->tolerance() * kept_outline->size())
  {
    const Outline &outline = *kept_outline;
    const std::vector<LoopPath::Knot> &knots = loop.knots();
    const std::vector<Outline::Link> &links =
      outline.loops()[loop_number].links;
    const auto id = [&](const std::size_t link) {
      return outline.curves()[links[link % links.size()].curve].boundary_id;
    };
    for (std::size_t k = 0, link = 0; k < knots.size(); ++k)
      {
        const double position = knots[k].position,
                     before = position -
                              (k > 0 ? knots[k - 1].position :
                                       knots.back().position - loop.length()),
                     after = (k + 1 < knots.size() ? knots[k + 1].position :
                                                     loop.length()) -
                             position;
        const std::array<double, 2> left = bending(loop, position, -before),
                                    right = bending(loop, position, after);
        Break found{position,
                    {std::abs(knots[k].turn),
                     std::abs(right[0] - left[0]),
                     std::abs(right[1] - left[1])},
                    {before, after},
                    knots[k].is_joint &&
                      id(link + links.size() - 1) != id(link)};
        link += knots[k].is_joint;
        found.is_corner |=
          miss[0] * found.jumps[0] *
            std::min(longest_span * outline.size(), std::max(before, after)) >
          tolerance;
        all_breaks.push_back(found);
      }
  }

  Foot
  Track::foot(const Point point, double position) const
  {
    // The distance errs by the square of the last step.
    constexpr unsigned int most_steps = 12;
    const double last_step = 0.1 * tolerance;
    for (unsigned int n = 1;; ++n)
      {
        const CurvePoint at = loop.at(position);
        const double speed = norm(at.tangent);
        const Point along =
          speed > 1e-3 ? at.tangent / speed : loop.tangent(position);
        const double step = dot(point - at.value, along);
        if (!(std::abs(step) > last_step) || n == most_steps)
          return {position, at.value, {along.y, -along.x}};
        position += step / std::max(speed, 0.5);
      }
  }

  std::vector<Track::Break>
  Track::breaks(const double from, const double to) const
  {
    const double low = std::min(from, to) - slack(),
                 high = std::max(from, to) + slack();
    std::vector<Break> found;
    for (double lap = std::floor(low / loop.length());
         lap * loop.length() <= high;
         ++lap)
      {
        const double shift = lap * loop.length();
        for (auto next = std::partition_point(
               all_breaks.begin(),
               all_breaks.end(),
               [&](const Break &b) { return b.position + shift < low; });
             next != all_breaks.end() && next->position + shift <= high;
             ++next)
          found.emplace_back(*next).position += shift;
      }
    if (to < from)
      std::reverse(found.begin(), found.end());
    return found;
  }

  bool
  Track::has_corner_at(const double position) const
  {
    const std::vector<Break> found = breaks(position, position);
    return std::any_of(
      found.begin(), found.end(), [](const Break &b) { return b.is_corner; });
  }

  unsigned int
  Track::order(const Break &at, const double span) const
  {
    if (at.is_corner)
      return 1;
    // Jumps that follow closely on each other add up to a smooth change.
    const double reach = std::min(span, std::max(at.room[0], at.room[1]));
    for (const unsigned int m : {2, 3})
      if (miss[m - 1] * at.jumps[m - 1] * std::pow(reach, m) > tolerance)
        return m;
    return 0;
  }
} // namespace harmap
