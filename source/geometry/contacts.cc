#include "geometry/contacts.h"

namespace harmap
{
  namespace
  {
    /** After so many halvings, an arc is a point in double precision. */
    constexpr unsigned int most_halvings = 50;

    /** So is an arc of this share of its distance from the origin. */
    constexpr double round_off = 1e-14;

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

    /** Whether the judge stops the search. */
    bool
    examine(const Arc &a, const Arc &b, const ArcSet::Judge &judge)
    {
      const ArcSet::Next next = judge(a, b);
      if (next == ArcSet::Next::pass || next == ArcSet::Next::stop)
        return next == ArcSet::Next::stop;
      const bool is_first = next == ArcSet::Next::halve_first;
      const auto &[bezier, curve, begin, end, loop] = is_first ? a : b;
      const double middle = (begin + end) / 2;
      if (middle == begin || middle == end)
        return false;
      auto [left, right] = halves(bezier);
      for (const Arc &half : {Arc{std::move(left), curve, begin, middle, loop},
                              Arc{std::move(right), curve, middle, end, loop}})
        if (examine(is_first ? half : a, is_first ? b : half, judge))
          return true;
      return false;
    }

    /** A curve whose control points lie off the ray's start counts as its
     * chord; the others are halved. */
    int
    crossings_of(const Curve &bezier,
                 const Point from,
                 const unsigned int depth)
    {
      if (const Box box = box_around(bezier.points);
          bezier.basis.degree > 1 && depth < most_halvings &&
          box.meets(box_around(from)) && box.size() > round_off * norm(from))
        {
          const auto [left, right] = halves(bezier);
          return crossings_of(left, from, depth + 1) +
                 crossings_of(right, from, depth + 1);
        }
      const Point a = bezier.points.front() - from,
                  b = bezier.points.back() - from;
      if ((a.y > 0) == (b.y > 0) || (cross(a, b) > 0) != (b.y > 0))
        return 0;
      return b.y > 0 ? 1 : -1;
    }

    std::vector<Arc>
    arcs_of(const Stretches &curves)
    {
      std::vector<Arc> arcs;
      for (unsigned int c = 0; c < curves.size(); ++c)
        {
          // Round-off must not open a joint where a ray passes.
          const std::size_t first = arcs.size();
          append_arcs(curves[c].curve, c, arcs);
          arcs[first].bezier.points.front() = curves[c].curve.points.front();
          arcs.back().bezier.points.back() = curves[c].curve.points.back();
        }
      return arcs;
    }
  } // namespace

  bool
  are_apart(const Curve &a, const Curve &b, const double width)
  {
    for (const Point along : {unit(chord(a)), unit(chord(b))})
      for (const Point axis : {left_of(along), along})
        {
          const auto [low_a, high_a] = shadow(a, axis);
          const auto [low_b, high_b] = shadow(b, axis);
          if (std::max(low_a - high_b, low_b - high_a) > width)
            return true;
        }
    return false;
  }

  double
  thickness(const Curve &bezier)
  {
    const auto [low, high] = shadow(bezier, left_of(unit(chord(bezier))));
    return high - low;
  }

  ArcSet::ArcSet(std::vector<Arc> given)
    : arcs(std::move(given))
    , tree(arcs, [](const Arc &arc) { return box_around(arc.bezier.points); })
  {}

  ArcSet::ArcSet(const Stretches &curves)
    : ArcSet(arcs_of(curves))
  {}

  void
  ArcSet::search(const double reach, const Judge &judge) const
  {
    for (unsigned int i = 0; i < arcs.size(); ++i)
      for (auto near =
             tree.meeting(box_around(arcs[i].bezier.points).grown(reach));
           !near.empty() && near.back() > i;
           near.pop_back())
        if (examine(arcs[i], arcs[near.back()], judge))
          return;
  }

  std::vector<std::pair<const Arc *, int>>
  ArcSet::ray_crossings(const Point from) const
  {
    std::vector<std::pair<const Arc *, int>> found;
    for (const unsigned int i : tree.meeting({from, {HUGE_VAL, from.y}}))
      if (const int n = crossings_of(arcs[i].bezier, from, 0); n != 0)
        found.emplace_back(&arcs[i], n);
    return found;
  }
} // namespace harmap
