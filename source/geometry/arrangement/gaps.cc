#include "geometry/arrangement/gaps.h"

#include "base/numbers.h"
#include "geometry/contacts.h"

#include <set>

namespace harmap
{
  namespace
  {
    /** A way of this many times a gap's width is no mere part of the joint
     * there. */
    constexpr double long_ratio = 4;

    /** Two ends move to where their tangents meet if that is within this many
     * times their gap, which restores a corner. */
    constexpr double corner_reach = 2;

    /** A round draws curves that run along each other together by one more
     * vertex. */
    constexpr unsigned int most_rounds = 12;

    /** One round of moves, each of which is planned on the unmoved network. */
    class Round
    {
    public:
      explicit Round(Network &network)
        : network(network)
        , stars(network.stars())
      {
        for (const std::vector<unsigned int> &star : stars)
          if (star.size() == 1)
            loose_points.push_back(
              network.point(loose_ends.emplace_back(star[0])));
      }

      void
      join_loose_ends(const double tolerance, const double reach)
      {
        const BoxTree tree(loose_points,
                           [](const Point p) { return box_around(p); });
        const auto gap = [&](const unsigned int a, const unsigned int b) {
          return norm(loose_points[a] - loose_points[b]);
        };
        // Neither a short curve nor two short overshoots of one corner are a
        // loop.
        const auto is_gap = [&](const unsigned int a, const unsigned int b) {
          const unsigned int e = loose_ends[a], f = loose_ends[b];
          return a != b &&
                 ((e / 2 != f / 2 &&
                   network.vertex(e ^ 1) != network.vertex(f ^ 1)) ||
                  (std::max(size(e), size(f)) > long_ratio * gap(a, b) &&
                   !overshoots_along(e, f / 2, reach) &&
                   !overshoots_along(f, e / 2, reach)));
        };
        const auto has_one_way = [&](const unsigned int a) {
          const std::vector<unsigned int> near =
            tree.meeting(box_around(loose_points[a], reach));
          return std::count_if(
                   near.begin(), near.end(), [&](const unsigned int b) {
                     return gap(a, b) <= reach && is_gap(a, b);
                   }) == 1;
        };
        const std::vector<unsigned int> partner = pair_nearest(
          loose_points,
          network.weld,
          std::max(tolerance, reach),
          [&](const unsigned int a, const unsigned int b) {
            return is_gap(a, b) && (gap(a, b) <= tolerance ||
                                    (has_one_way(a) && has_one_way(b)));
          });

        for (unsigned int a = 0; a < partner.size(); ++a)
          if (const unsigned int b = partner[a]; b != no_index && a < b)
            {
              const Point p = loose_points[a], q = loose_points[b],
                          s = network.heading(loose_ends[a]),
                          t = network.heading(loose_ends[b]),
                          corner = p + cross(q - p, t) / cross(s, t) * s;
              const bool is_near =
                norm(corner - p) <= corner_reach * gap(a, b) &&
                norm(corner - q) <= corner_reach * gap(a, b);
              targets[loose_ends[a]] = targets[loose_ends[b]] =
                is_near ? corner : (p + q) / 2;
              report(loose_ends[a], q);
            }
      }

      /** Snaps the loose ends and the vertices at some places, or else their
       * neighbours; gives whether any moves. */
      bool
      snap(const std::vector<Point> &places, const double reach)
      {
        const BoxTree tree(places, [](const Point p) { return box_around(p); });
        std::vector<unsigned int> ends = loose_ends;
        for (const std::vector<unsigned int> &star : stars)
          if (star.size() > 1 &&
              !tree.meeting(box_around(network.point(star[0]), network.weld))
                 .empty())
            ends.push_back(star[0]);
        if (ends.empty())
          return false;
        const ArcSet set(network.curves());
        for (const unsigned int end : ends)
          snap(end, set, reach);
        if (targets.empty())
          for (const unsigned int end : ends)
            for (const unsigned int leaving : stars[network.vertex(end)])
              snap(leaving ^ 1, set, reach);
        return !targets.empty();
      }

      /** Moves the vertices, and adds their new places to a list. */
      void
      apply(const double reach, std::vector<Point> &places)
      {
        if (targets.empty())
          return;
        for (const auto &[end, target] : targets)
          places.push_back(target);
        network.move(targets);
        network.split(junctions);
        // Each of two copies may have been off by the reach.
        network.remove_duplicates(2 * reach);
      }

    private:
      double
      size(const unsigned int end) const
      {
        return box_around(network.curves()[end / 2].curve.points).size();
      }

      void
      report(const unsigned int end, const Point other)
      {
        network.repairs.push_back({Repair::Kind::gap,
                                   network.curves()[end / 2].source,
                                   {network.point(end), other}});
      }

      /** The vertices that a short way leads to, which no gap parts from an
       * end. */
      std::set<unsigned int>
      surroundings(const unsigned int end, const double way) const
      {
        std::set<unsigned int> found{network.vertex(end)};
        for (std::vector<std::pair<unsigned int, double>> open{{end, way}};
             !open.empty();)
          {
            const auto [at, left] = open.back();
            open.pop_back();
            for (const unsigned int leaving : stars[network.vertex(at)])
              if (size(leaving) < left &&
                  found.insert(network.vertex(leaving ^ 1)).second)
                open.emplace_back(leaving ^ 1, left - size(leaving));
          }
        return found;
      }

      /** Whether the curve of a loose end leaves another and stays beside it.
       * It needs trimming, not a joint. */
      bool
      overshoots_along(const unsigned int end,
                       const unsigned int other,
                       const double reach) const
      {
        const unsigned int root = network.vertex(end ^ 1);
        return stars[network.vertex(end)].size() == 1 &&
               stars[root].size() > 2 && other != end / 2 &&
               (root == network.vertex(2 * other) ||
                root == network.vertex(2 * other + 1)) &&
               lies_on(network.curves()[end / 2].curve,
                       network.curves()[other].curve,
                       reach);
      }

      /** Plans to put a vertex on the nearest other within a reach, or else on
       * the nearest curve. */
      void
      snap(const unsigned int end, const ArcSet &set, const double reach)
      {
        const Point point = network.point(end);
        const std::set<unsigned int> own =
          surroundings(end, long_ratio * reach);
        // Whether it is no vertex, and its distance; then the place, and the
        // vertices that it depends on.
        std::pair best(true, HUGE_VAL);
        Point target;
        std::array<unsigned int, 2> anchors{};
        const auto consider = [&](const Point place,
                                  const bool on_curve,
                                  const unsigned int a,
                                  const unsigned int b) {
          const std::pair rank(on_curve, norm(place - point));
          if (rank.second <= reach && rank < best &&
              own.count(network.vertex(a)) + own.count(network.vertex(b)) == 0)
            {
              best = rank;
              target = place;
              anchors = {network.vertex(a), network.vertex(b)};
            }
        };
        for (const unsigned int i : set.tree.meeting(box_around(point, reach)))
          {
            const Arc &arc = set.arcs[i];
            if (overshoots_along(end, arc.curve, reach))
              return;
            for (const unsigned int other : {2 * arc.curve, 2 * arc.curve + 1})
              consider(network.point(other), false, other, other);
            consider(
              evaluate(arc.bezier, foot_point(arc.bezier, point, 0.5)).value,
              true,
              2 * arc.curve,
              2 * arc.curve + 1);
          }
        if (best.second > reach || pinned.count(network.vertex(end)) +
                                       moved.count(network.vertex(end)) +
                                       moved.count(anchors[0]) +
                                       moved.count(anchors[1]) >
                                     0)
          return;
        moved.insert(network.vertex(end));
        pinned.insert(anchors.begin(), anchors.end());
        targets[end] = target;
        report(end, target);
      }

      Network &network;
      std::vector<std::vector<unsigned int>> stars;
      std::vector<unsigned int> loose_ends;
      std::vector<Point> loose_points;
      std::map<unsigned int, Point> targets;
      /** The vertices that move, and those that must not, as others move to
       * them or to their curves. */
      std::set<unsigned int> moved, pinned;
    };

    /** Where the curve of a loose end has crossed another just before, so that
     * the corner is closed without a move. */
    std::vector<Cut>
    crossings_before(const unsigned int end,
                     const Network &network,
                     const ArcSet &set,
                     const double reach)
    {
      const Stretches &curves = network.curves();
      const Point tip = network.point(end);
      Stretches near{{curves[end / 2].curve, end / 2}};
      for (const unsigned int i : set.tree.meeting(box_around(tip, reach)))
        if (const Arc &arc = set.arcs[i];
            arc.curve != end / 2 && arc.curve != near.back().source &&
            norm(evaluate(arc.bezier, foot_point(arc.bezier, tip, 0.5)).value -
                 tip) <= reach)
          {
            // A vertex that near is the better joint.
            if (std::min(norm(network.point(2 * arc.curve) - tip),
                         norm(network.point(2 * arc.curve + 1) - tip)) <= reach)
              return {};
            near.push_back({curves[arc.curve].curve, arc.curve});
          }
      std::vector<Cut> cuts =
        near.size() == 2 ? crossings(near, network.weld) : std::vector<Cut>();
      for (auto &[c, t] : cuts)
        c = near[c].source;
      return cuts;
    }

    /** Cuts the overshoots that could pass for gaps. A line and its fillet that
     * both overshoot only touch, or just miss each other; such places are also
     * added to a list. */
    void
    cut_overshoots(Network &network,
                   const double reach,
                   std::vector<Point> &places)
    {
      const auto stars = network.stars();
      if (std::none_of(stars.begin(), stars.end(), [](const auto &star) {
            return star.size() == 1;
          }))
        return;
      network.split([&](const Stretches &curves, double) {
        const ArcSet set(curves);
        std::vector<Cut> cuts;
        std::set<unsigned int> loose_sources;
        for (const std::vector<unsigned int> &star : network.stars())
          if (star.size() == 1)
            {
              loose_sources.insert(curves[star[0] / 2].source);
              for (const Cut &cut :
                   crossings_before(star[0], network, set, reach))
                cuts.push_back(cut);
            }
        Stretches loose;
        for (unsigned int c = 0; c < curves.size(); ++c)
          if (loose_sources.count(curves[c].source) > 0)
            loose.push_back({curves[c].curve, c});
        for (const auto &[c, t] : tangencies(loose, reach))
          {
            places.push_back(evaluate(loose[c].curve, t).value);
            cuts.emplace_back(loose[c].source, t);
          }
        return cuts;
      });
    }
  } // namespace

  void
  close_gaps(Network &network, const double tolerance, const double reach)
  {
    std::vector<Point> places;
    cut_overshoots(network, reach, places);
    Round pairs(network);
    pairs.join_loose_ends(tolerance, reach);
    pairs.apply(reach, places);
    for (unsigned int n = 0; n < most_rounds; ++n)
      {
        Round round(network);
        if (!round.snap(places, reach))
          return;
        round.apply(reach, places);
      }
  }
} // namespace harmap
