#include "outline/contacts.h"

#include "spline/curve.h"

namespace harmap
{
  namespace
  {
    /** Round-off in local coordinates. */
    constexpr double resolution = 1e-14;

    Point
    unit(const Point v)
    {
      return v / std::max(norm(v), 1e-300);
    }

    /** The least and the greatest component of the control points along an
     * axis. */
    std::pair<double, double>
    shadow(const Curve &bezier, const Point axis)
    {
      double low = HUGE_VAL, high = -HUGE_VAL;
      for (const Point p : bezier.points)
        {
          low = std::min(low, dot(p, axis));
          high = std::max(high, dot(p, axis));
        }
      return {low, high};
    }

    Point
    chord_normal(const Curve &bezier)
    {
      const Point along = unit(chord(bezier));
      return {-along.y, along.x};
    }

    double
    thickness(const Curve &bezier)
    {
      const auto [low, high] = shadow(bezier, chord_normal(bezier));
      return high - low;
    }

    /** Whether a strip along or across one of the chords lies between them. */
    bool
    are_apart(const Curve &a, const Curve &b, const double width)
    {
      for (const Curve *bezier : {&a, &b})
        {
          const Point normal = chord_normal(*bezier);
          for (const Point axis : {normal, Point(normal.y, -normal.x)})
            {
              const auto [low_a, high_a] = shadow(a, axis);
              const auto [low_b, high_b] = shadow(b, axis);
              if (std::max(low_a - high_b, low_b - high_a) > width)
                return true;
            }
        }
      return false;
    }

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

    /** Searches two arcs for a contact by halving them. */
    struct ContactSearch
    {
      double clearance;
      /** The length of the loop that holds both; 0 if they are in different
       * loops. */
      double period;

      /** In one loop, a comes before b. */
      std::optional<Point>
      operator()(const Arc &a, const Arc &b) const
      {
        const double length_a = a.end - a.begin, length_b = b.end - b.begin;
        double width = clearance;
        bool are_joined = false;
        if (period > 0)
          {
            const double ahead = b.begin - a.end,
                         behind = (period - b.end) + a.begin,
                         way = std::min(ahead, behind);
            // At a tail with tangent sides, the last digits of the input decide
            // whether they cross right at the tip.
            if (way + length_a + length_b < 2e-5 * std::min(period, 1.))
              return std::nullopt;
            are_joined = way == 0;
            if ((ahead == 0 && part_at_joint(a.bezier, b.bezier)) ||
                (behind == 0 && part_at_joint(b.bezier, a.bezier)))
              return std::nullopt;
            width = resolution +
                    clearance * std::min(1., std::pow(10 * way / period, 2));
          }
        if (are_apart(a.bezier, b.bezier, width))
          return std::nullopt;

        // Halving goes on along flat arcs, in order to find the place.
        const bool are_flat =
          thickness(a.bezier) + thickness(b.bezier) <= width;
        if (!are_joined && are_flat && std::max(length_a, length_b) < 1e-7)
          return a.bezier.points.front();
        const bool halve_a = length_a > length_b;
        const Arc &longer = halve_a ? a : b;
        const double middle = (longer.begin + longer.end) / 2;
        if (middle == longer.begin || middle == longer.end)
          return std::nullopt;
        auto [left, right] = halves(longer.bezier);
        for (const Arc &half :
             {Arc{std::move(left), longer.curve, longer.begin, middle},
              Arc{std::move(right), longer.curve, middle, longer.end}})
          if (const auto at = halve_a ? (*this)(half, b) : (*this)(a, half))
            return at;
        return std::nullopt;
      }
    };

    /** Whether the ray from a point to the right crosses an odd number of
     * times. */
    bool
    ray_crosses(const Curve &bezier, const Point from)
    {
      const Box box = box_around(bezier.points);
      if (!box.meets(box_around(from)) || box.size() < resolution)
        return from.x < box.low.x && (bezier.points.front().y > from.y) !=
                                       (bezier.points.back().y > from.y);
      const auto [left, right] = halves(bezier);
      return ray_crosses(left, from) != ray_crosses(right, from);
    }

    /** From an arc's start to its point at a distance. */
    Point
    secant(const Curve &bezier, const double distance)
    {
      double near = 0, far = 1;
      Point offset;
      for (unsigned int step = 0; step < 50; ++step)
        {
          const double t = (near + far) / 2;
          offset = evaluate(bezier, t).value - bezier.points.front();
          (norm(offset) < distance ? near : far) = t;
        }
      return offset;
    }

    std::vector<Box>
    arc_boxes(const std::vector<ArcLoop> &loops)
    {
      std::vector<Box> boxes;
      for (const ArcLoop &loop : loops)
        for (const Arc &arc : loop)
          boxes.push_back(box_around(arc.bezier.points));
      return boxes;
    }
  } // namespace

  LoopSet::LoopSet(const std::vector<ArcLoop> &loops)
    : loops(loops)
    , tree(arc_boxes(loops))
  {
    for (unsigned int l = 0; l < loops.size(); ++l)
      for (const Arc &arc : loops[l])
        items.push_back({l, &arc});
  }

  std::optional<Contact>
  LoopSet::find_contact(const double clearance) const
  {
    std::optional<Contact> contact;
    for (unsigned int i = 0; i < items.size() && !contact; ++i)
      {
        const Item &a = items[i];
        tree.search(
          box_around(a.arc->bezier.points).grown(clearance),
          [&](const unsigned int j) {
            const Item &b = items[j];
            if (j <= i || contact)
              return;
            const bool same_loop = a.loop == b.loop;
            const ContactSearch search{
              clearance, same_loop ? loops[a.loop].back().end : 0};
            if (const auto at = search(*a.arc, *b.arc))
              contact = Contact{*at, {a.arc->curve, b.arc->curve}, same_loop};
          });
      }
    return contact;
  }

  std::vector<unsigned int>
  LoopSet::loops_around(const unsigned int loop) const
  {
    const Point from = loops[loop][0].bezier.points[0];
    std::vector<unsigned int> crossed, around;
    tree.search({from, {HUGE_VAL, from.y}}, [&](const unsigned int i) {
      if (items[i].loop != loop && ray_crosses(items[i].arc->bezier, from))
        crossed.push_back(items[i].loop);
    });
    std::sort(crossed.begin(), crossed.end());
    for (const unsigned int other : crossed)
      if (!around.empty() && around.back() == other)
        around.pop_back();
      else
        around.push_back(other);
    return around;
  }

  std::optional<Contact>
  find_cusp(const ArcLoop &loop, const bool region_is_left)
  {
    for (std::size_t i = 0; i < loop.size(); ++i)
      {
        const Arc &before = loop[i], &after = loop[(i + 1) % loop.size()];
        const Point joint = after.bezier.points[0],
                    back = before.bezier.points.rbegin()[1] - joint,
                    on = after.bezier.points[1] - joint;
        if (std::abs(cross(back, on)) >= cusp_angle * dot(back, on))
          continue;
        // The tangents cannot tell 0 from 360 degrees; the secants can.
        const double reach =
          std::min(norm(chord(before.bezier)), norm(chord(after.bezier)));
        const bool turns_left =
          cross(secant(after.bezier, reach),
                secant(reversed(before.bezier), reach)) > 0;
        if (turns_left == region_is_left)
          return Contact{joint, {before.curve, after.curve}, true};
      }
    return std::nullopt;
  }
} // namespace harmap
