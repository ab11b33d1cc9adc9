#include "geometry/loops.h"

#include "base/assert.h"
#include "geometry/joining.h"

#include <map>
#include <set>

namespace harmap
{
  namespace
  {
    /** Round-off in coordinates of size one. */
    constexpr double resolution = 1e-14;

    /** At a tail with tangent sides, the last digits of the input decide
     * whether they cross right at the tip. So a way this short is not searched.
     */
    constexpr double tip_length = 2e-5;

    /** Points of one loop need the whole clearance from this share of its
     * length apart. */
    constexpr double distant_share = 0.1;

    /** A contact is located to this length, which is below the digits of a
     * message. */
    constexpr double place_accuracy = 1e-7;

    /** Whether a line through the joint has one on each side. */
    bool
    part_at_joint(const Curve &before, const Curve &after)
    {
      const Point joint = after.points.front(),
                  axis = unit(unit(chord(before)) + unit(chord(after)));
      return std::all_of(before.points.begin(),
                         before.points.end() - 1,
                         [&](const Point p) {
                           return dot(p - joint, axis) < -resolution;
                         }) &&
             std::all_of(after.points.begin() + 1,
                         after.points.end(),
                         [&](const Point p) {
                           return dot(p - joint, axis) > resolution;
                         });
    }

    /** Stops at a contact. In one loop, whose length is the @p period, a comes
     * before b. */
    ArcSet::Next
    judge(const Arc &a,
          const Arc &b,
          const double clearance,
          const double period)
    {
      const double length_a = a.end - a.begin, length_b = b.end - b.begin;
      double width = clearance;
      bool are_joined = false;
      if (period > 0)
        {
          const double ahead = b.begin - a.end,
                       behind = (period - b.end) + a.begin,
                       way = std::min(ahead, behind);
          if (way + length_a + length_b < tip_length * std::min(period, 1.) ||
              (ahead == 0 && part_at_joint(a.bezier, b.bezier)) ||
              (behind == 0 && part_at_joint(b.bezier, a.bezier)))
            return ArcSet::Next::pass;
          are_joined = way == 0;
          width = resolution +
                  clearance *
                    std::min(1., std::pow(way / (distant_share * period), 2));
        }
      if (are_apart(a.bezier, b.bezier, width))
        return ArcSet::Next::pass;
      if (!are_joined && std::max(length_a, length_b) < place_accuracy &&
          thickness(a.bezier) + thickness(b.bezier) <= width)
        return ArcSet::Next::stop;
      return length_a > length_b ? ArcSet::Next::halve_first :
                                   ArcSet::Next::halve_second;
    }
  } // namespace

  std::vector<std::vector<Arc>>
  loops_of(const Stretches &curves)
  {
    std::vector<Point> ends;
    for (const auto &[curve, source] : curves)
      ends.insert(ends.end(), {curve.points.front(), curve.points.back()});
    std::vector<std::vector<Arc>> loops;
    for (const Walk &walk : walks(pair_nearest(
           ends, resolution, 2, [](const unsigned int a, const unsigned int b) {
             return a % 2 != b % 2;
           })))
      {
        loops.emplace_back();
        for (const Step step : walk)
          append_arcs(
            curves[step.curve].curve, curves[step.curve].source, loops.back());
      }
    return loops;
  }

  LoopSet::LoopSet(std::vector<std::vector<Arc>> loops)
    : set(closed_up(std::move(loops)))
  {}

  std::vector<Arc>
  LoopSet::closed_up(std::vector<std::vector<Arc>> loops)
  {
    std::vector<Arc> all;
    for (unsigned int l = 0; l < loops.size(); ++l)
      {
        Assert(!loops[l].empty(), ExcMessage("A loop has at least one arc."));
        const Point origin = loops[l].back().bezier.points.back();
        double length = 0, area = 0;
        for (Arc &arc : loops[l])
          {
            arc.bezier.points.front() = all.size() == starts.back() ?
                                          origin :
                                          all.back().bezier.points.back();
            area += swept_area(arc.bezier, origin);
            const double begin = length;
            length += norm(chord(arc.bezier));
            all.push_back({std::move(arc.bezier), arc.curve, begin, length, l});
          }
        starts.push_back(all.size());
        areas.push_back(area);
      }
    return all;
  }

  std::optional<Contact>
  LoopSet::find_contact(const double clearance) const
  {
    std::optional<Contact> contact;
    set.search(clearance, [&](const Arc &a, const Arc &b) {
      const ArcSet::Next next = judge(a, b, clearance, period(a, b));
      if (next == ArcSet::Next::stop)
        contact = Contact{
          a.bezier.points.front(), {a.curve, b.curve}, a.loop == b.loop};
      return next;
    });
    return contact;
  }

  std::vector<unsigned int>
  LoopSet::crowded_curves(const std::vector<double> &margins) const
  {
    std::set<unsigned int> crowded;
    set.search(
      2 * *std::max_element(margins.begin(), margins.end()),
      [&](const Arc &a, const Arc &b) {
        if (crowded.count(a.curve) + crowded.count(b.curve) == 2)
          return ArcSet::Next::pass;
        const ArcSet::Next next = judge(
          a, b, margins[a.curve] + margins[b.curve] + resolution, period(a, b));
        if (next != ArcSet::Next::stop)
          return next;
        crowded.insert({a.curve, b.curve});
        return ArcSet::Next::pass;
      });
    return {crowded.begin(), crowded.end()};
  }

  double
  LoopSet::period(const Arc &a, const Arc &b) const
  {
    return a.loop == b.loop ? set.arcs[starts[a.loop + 1] - 1].end : 0;
  }

  std::vector<unsigned int>
  LoopSet::loops_around(const unsigned int loop) const
  {
    std::map<unsigned int, int> windings;
    for (const auto &[arc, sign] :
         set.ray_crossings(set.arcs[starts[loop]].bezier.points[0]))
      windings[arc->loop] += sign;
    std::vector<unsigned int> around;
    for (const auto &[other, winding] : windings)
      if (other != loop && winding != 0)
        around.push_back(other);
    std::sort(around.begin(),
              around.end(),
              [&](const unsigned int a, const unsigned int b) {
                return std::abs(areas[a]) < std::abs(areas[b]);
              });
    return around;
  }

  std::optional<Contact>
  LoopSet::find_cusp(const unsigned int loop, const bool region_is_left) const
  {
    for (std::size_t i = starts[loop]; i < starts[loop + 1]; ++i)
      {
        const Arc &before = set.arcs[i],
                  &after =
                    set.arcs[i + 1 < starts[loop + 1] ? i + 1 : starts[loop]];
        const Point joint = after.bezier.points[0],
                    back = before.bezier.points.rbegin()[1] - joint,
                    on = after.bezier.points[1] - joint;
        if (std::abs(cross(back, on)) >= cusp_angle * dot(back, on))
          continue;
        // The tangents cannot tell 0 from 360 degrees; the secants can.
        const double reach =
          std::min(norm(chord(before.bezier)), norm(chord(after.bezier)));
        const double turn = cross(secant(after.bezier, reach),
                                  secant(reversed(before.bezier), reach));
        // At the tip of a slit they are the same.
        if (std::abs(turn) > resolution * reach && (turn > 0) == region_is_left)
          return Contact{joint, {before.curve, after.curve}, true};
      }
    return std::nullopt;
  }
} // namespace harmap
