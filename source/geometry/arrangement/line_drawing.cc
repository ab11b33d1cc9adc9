#include "geometry/arrangement/line_drawing.h"

#include "base/numbers.h"
#include "geometry/arrangement/faces.h"
#include "geometry/arrangement/gaps.h"
#include "geometry/arrangement/strokes.h"

namespace harmap
{
  namespace
  {
    /** Overshoots as a share of their loop's length. Up to the first they are
     * careless corners, and from the second the lines merely cross. */
    constexpr double careless_share = 0.5, crossing_share = 1;

    /** A stroke is an open loop if its gap is under this share of its length,
     * which takes in a rectangle without one side. */
    constexpr double open_share = 0.5;

    /** The same share for several strokes, and for two lines, which are more
     * often an arrowhead. */
    constexpr double nearly_closed_share = 0.1;

    /** A stroke is bent if its tips are under this share of its length apart.
     */
    constexpr double bent_share = 0.9;

    /** The share of a fillet that is left between its overshoots, at least. */
    constexpr double fillet_share = 0.7;

    Network
    arranged(Stretches curves,
             const double weld,
             const double tolerance,
             const double reach)
    {
      Network network(std::move(curves), weld);
      network.remove_slivers(tolerance);
      network.split(junctions);
      close_gaps(network, tolerance, reach);
      network.split(crossings);
      // Curves with inexact ends that run along each other cross at random.
      const auto stars = network.stars();
      if (!network.repairs.empty() ||
          std::any_of(stars.begin(), stars.end(), [](const auto &star) {
            return star.size() == 1;
          }))
        network.remove_duplicates(reach);
      return network;
    }

    /** Decides on the curves of a network by the strokes that they lie on. */
    class Sorting
    {
    public:
      explicit Sorting(const Network &network)
        : in_loop(network.curves().size(), no_index)
        , on_loop(network.stars().size())
        , network(network)
        , strokes(network)
        , drawn_strokes(strokes.all())
      {
        strokes.turn_corners();

        for (Walk &walk : strokes.all())
          (strokes.is_closed(walk) ? loops : open).push_back(std::move(walk));
        judge_loops();
        find_open_loop(open_without_crossings());
        if (!lost_loop)
          find_open_loop(bent_as_drawn());
      }

      /** The curves of each stretch of a stroke that is in no loop and ends
       * freely. */
      std::vector<bool>
      loose_curves() const
      {
        std::vector<bool> loose(in_loop.size());
        for (const Walk &walk : drawn_strokes)
          {
            const auto mark = [&](auto step, const auto last) {
              for (; step != last && in_loop[step->curve] == no_index; ++step)
                loose[step->curve] = true;
            };
            if (may_be_fillet(walk))
              continue;
            if (strokes.is_free(walk[0].tail()))
              mark(walk.begin(), walk.end());
            if (strokes.is_free(walk.back().head()))
              mark(walk.rbegin(), walk.rend());
          }
        return loose;
      }

      /** A repair for each stretch of a stroke that is dropped. */
      void
      report(const std::vector<bool> &dropped,
             std::vector<Repair> &repairs) const
      {
        const auto is_dropped = [&](const Step step) {
          return dropped[step.curve];
        };
        for (const Walk &walk : drawn_strokes)
          for (auto last = walk.begin(), first = last;
               (first = std::find_if(last, walk.end(), is_dropped)) !=
               walk.end();)
            {
              last = std::find_if_not(first, walk.end(), is_dropped);
              repairs.push_back({first == walk.begin() && last == walk.end() ?
                                   Repair::Kind::stray :
                                   Repair::Kind::overshoot,
                                 source(first->tail()),
                                 {network.point(first->tail()),
                                  network.point(last[-1].head())}});
            }
      }

      /** The doubt at a vertex where more than two curves stay. */
      std::optional<Doubt>
      branch(const std::vector<bool> &dropped) const
      {
        for (std::vector<unsigned int> &star : network.stars())
          {
            star.erase(std::remove_if(
                         star.begin(),
                         star.end(),
                         [&](const unsigned int e) { return dropped[e / 2]; }),
                       star.end());
            if (star.size() <= 2)
              continue;
            std::stable_sort(star.begin(),
                             star.end(),
                             [&](const unsigned int a, const unsigned int b) {
                               return in_loop[a / 2] < in_loop[b / 2];
                             });
            const unsigned int a = star[0], b = star.back();
            return doubt(
              in_loop[b / 2] == no_index       ? Doubt::Kind::partition :
              in_loop[a / 2] == in_loop[b / 2] ? Doubt::Kind::self_crossing :
                                                 Doubt::Kind::crossing,
              a,
              b);
          }
        return std::nullopt;
      }

      std::optional<Doubt> lost_loop;

    private:
      unsigned int
      source(const unsigned int end) const
      {
        return network.curves()[end / 2].source;
      }

      Doubt
      doubt(const Doubt::Kind kind,
            const unsigned int a,
            const unsigned int b) const
      {
        return {
          kind, {source(a), source(b)}, {network.point(a), network.point(b)}};
      }

      /** The steps of all overshoots of a walk. */
      Walk
      overshoots_of(const Walk &walk) const
      {
        Walk steps;
        for (const Walk &part : strokes.overshoots(walk))
          steps.insert(steps.end(), part.begin(), part.end());
        return steps;
      }

      /** A line across a loop with a gap closes a part of it, and the rest
       * passes for two overshoots whose tips all but meet. */
      void
      check_tips(const Walk &loop)
      {
        const std::vector<Walk> parts = strokes.overshoots(loop);
        std::vector<Point> tips;
        double longest = 0;
        for (const Walk &part : parts)
          {
            tips.push_back(network.point(part[0].tail()));
            longest = std::max(longest, strokes.length(part));
          }
        const std::vector<unsigned int> partner = pair_nearest(
          tips,
          network.weld,
          longest,
          [&](const unsigned int a, const unsigned int b) {
            return network.vertex(parts[a].back().head()) !=
                     network.vertex(parts[b].back().head()) &&
                   norm(tips[a] - tips[b]) <
                     nearly_closed_share *
                       (strokes.length(parts[a]) + strokes.length(parts[b]));
          });
        for (unsigned int a = 0; a < partner.size(); ++a)
          if (partner[a] != no_index)
            lost_loop = doubt(Doubt::Kind::gap,
                              parts[a][0].tail(),
                              parts[partner[a]][0].tail());
      }

      bool
      is_in_no_loop(const Walk &walk) const
      {
        return std::all_of(walk.begin(), walk.end(), [&](const Step step) {
          return in_loop[step.curve] == no_index;
        });
      }

      /** Whether a stroke in no loop is curved, and mostly runs from a loop to
       * a loop. That is no mark, but a second way round a corner. */
      bool
      may_be_fillet(const Walk &walk) const
      {
        const auto first =
          std::find_if(walk.begin(), walk.end(), [&](const Step step) {
            return on_loop[network.vertex(step.tail())];
          });
        const auto last =
          std::find_if(walk.rbegin(), walk.rend(), [&](const Step step) {
            return on_loop[network.vertex(step.head())];
          }).base();
        return first < last &&
               strokes.length({first, last}) >
                 fillet_share * strokes.length(walk) &&
               is_in_no_loop(walk) &&
               std::none_of(first, last, [&](const Step step) {
                 return is_straight(network.curves()[step.curve].curve,
                                    network.weld);
               });
      }

      /** Points along a walk. */
      std::vector<Point>
      trace(const Walk &walk) const
      {
        std::vector<Point> points;
        for (const Step step : walk)
          {
            const Curve curve = network.leaving(step.tail());
            for (const double t : sample_parameters(curve, curve.basis.degree))
              points.push_back(evaluate(curve, t).value);
          }
        return points;
      }

      /** Marks that cross each other enclose something too, such as the centre
       * lines of four holes. They are told from a loop with careless corners
       * unless they are the largest thing drawn. */
      void
      judge_loops()
      {
        std::vector<bool> on_exact_loop(on_loop.size());
        std::vector<Box> boxes;
        for (const Walk &loop : loops)
          {
            boxes.push_back(box_around(trace(loop)));
            if (overshoots_of(loop).empty())
              for (const Step step : loop)
                on_exact_loop[network.vertex(step.tail())] = true;
            if (boxes.back().size() > largest.size())
              {
                largest = boxes.back();
                on_largest = network.point(loop[0].tail());
              }
          }
        const auto meets_exact_loop = [&](const Walk &walk) {
          return std::any_of(walk.begin(), walk.end(), [&](const Step step) {
            return on_exact_loop[network.vertex(step.tail())];
          });
        };
        for (unsigned int l = 0; l < loops.size(); ++l)
          {
            const Walk overshoots = overshoots_of(loops[l]);
            const double share =
              strokes.length(overshoots) / strokes.length(loops[l]);
            check_tips(loops[l]);
            if (boxes[l].size() < largest.size())
              {
                if (share > crossing_share || (meets_exact_loop(overshoots) &&
                                               meets_exact_loop(loops[l])))
                  continue;
                if (share > careless_share)
                  lost_loop = doubt(Doubt::Kind::overshoots,
                                    overshoots.back().head(),
                                    overshoots.back().head());
              }
            for (const Step step : loops[l])
              {
                in_loop[step.curve] = l;
                on_loop[network.vertex(step.tail())] = true;
              }
          }
      }

      /** Whether an end of a stroke comes back to the stroke. */
      bool
      is_open_loop(const Walk &walk) const
      {
        const std::vector<Point> points = trace(walk);
        const double length = strokes.length(walk);
        // Lines that cross a stroke cut it, but do not bend it.
        unsigned int n_bends = 0;
        Point heading;
        double way = 0;
        for (std::size_t i = 1; i < points.size(); ++i)
          if (const Point step = points[i] - points[i - 1];
              norm(step) > network.weld)
            {
              n_bends += way > 0 && dot(unit(step), heading) < 1 - 1e-6;
              heading = unit(step);
              way += norm(step);
              if (n_bends > 1 &&
                  (norm(points[i] - points[0]) < nearly_closed_share * way ||
                   (way < length / 2 &&
                    norm(points[i] - points.back()) <
                      nearly_closed_share * (length - way))))
                return true;
            }
        return norm(points.back() - points[0]) <
               (n_bends > 1 ? open_share : nearly_closed_share) * length;
      }

      bool
      surrounds_largest_loop(const std::vector<Point> &polygon) const
      {
        Box both = box_around(polygon);
        const Box own = both;
        both.add(largest);
        double angle = 0;
        for (std::size_t i = 0; i < polygon.size(); ++i)
          angle +=
            angle_between(polygon[i] - on_largest,
                          polygon[(i + 1) % polygon.size()] - on_largest);
        return both.low == own.low && both.high == own.high &&
               std::abs(angle) > pi;
      }

      bool
      has_free_tip(const Walk &walk) const
      {
        return strokes.is_free(walk[0].tail()) ||
               strokes.is_free(walk.back().head());
      }

      /** The open strokes, but for overshoots and lines that merely cross. */
      std::vector<Walk>
      open_without_crossings() const
      {
        std::vector<bool> is_overshoot(in_loop.size());
        for (const Walk &walk : strokes.all())
          for (const Step step : overshoots_of(walk))
            is_overshoot[step.curve] = true;
        std::vector<Walk> found;
        for (const Walk &walk : open)
          if (!is_overshoot[walk[0].curve] && has_free_tip(walk) &&
              strokes.length(overshoots_of(walk)) <=
                careless_share * strokes.length(walk))
            found.push_back(walk);
        return found;
      }

      /** A stray line across a loop with a gap can pass for a corner, and half
       * of the loop for its overshoot. These are the strokes in no loop, before
       * any corner was turned, that are far from straight. */
      std::vector<Walk>
      bent_as_drawn() const
      {
        std::vector<Walk> found;
        for (const Walk &walk : drawn_strokes)
          if (has_free_tip(walk) &&
              norm(network.point(walk[0].tail()) -
                   network.point(walk.back().head())) <
                bent_share * strokes.length(walk) &&
              is_in_no_loop(walk))
            found.push_back(walk);
        return found;
      }

      /** Looks for a loop with gaps: in each stroke by itself, and in the rings
       * that their nearest ends would form. */
      void
      find_open_loop(const std::vector<Walk> &candidates)
      {
        std::vector<unsigned int> tips;
        std::vector<Point> points;
        Box extent;
        for (const Walk &walk : candidates)
          for (const unsigned int end : {walk[0].tail(), walk.back().head()})
            extent.add(
              points.emplace_back(network.point(tips.emplace_back(end))));
        const std::vector<unsigned int> partner =
          pair_nearest(points,
                       network.weld,
                       2 * extent.size() + network.weld,
                       [](auto, auto) { return true; });
        double longest = 0;
        for (const Walk &ring : walks(partner))
          {
            double length = 0, gaps = 0;
            bool has_open_loop = false;
            const auto gap = [&](const unsigned int tip) {
              return norm(points[tip] - points[partner[tip]]);
            };
            unsigned int widest = ring[0].head();
            std::vector<Point> polygon;
            for (const Step step : ring)
              {
                const Walk &walk = candidates[step.curve];
                length += strokes.length(walk);
                gaps += gap(step.head());
                widest = gap(step.head()) > gap(widest) ? step.head() : widest;
                has_open_loop |= is_open_loop(walk);
                const std::vector<Point> part = trace(walk);
                if (step.reversed)
                  polygon.insert(polygon.end(), part.rbegin(), part.rend());
                else
                  polygon.insert(polygon.end(), part.begin(), part.end());
              }
            if (length > longest &&
                (loops.empty() || has_open_loop ||
                 gaps < nearly_closed_share * length ||
                 (gaps < length && surrounds_largest_loop(polygon))))
              {
                longest = length;
                lost_loop =
                  doubt(Doubt::Kind::gap, tips[widest], tips[partner[widest]]);
              }
          }
      }

      /** For each curve, its loop or no_index. */
      std::vector<unsigned int> in_loop;
      /** For each vertex. */
      std::vector<bool> on_loop;
      const Network &network;
      Strokes strokes;
      /** Before any corner was turned. */
      std::vector<Walk> drawn_strokes;
      std::vector<Walk> loops, open;
      /** The box of the largest loop, and a point on it. */
      Box largest;
      Point on_largest;
    };
  } // namespace

  LineDrawing::LineDrawing(Stretches curves,
                           const double weld,
                           const double tolerance,
                           const double reach)
    : drawn(arranged(std::move(curves), weld, tolerance, reach))
    , bounding(drawn)
  {
    const Sorting sorting(drawn);
    std::vector<bool> dropped = sorting.loose_curves();
    bounding.remove(dropped);

    const auto stars = bounding.stars();
    if (std::any_of(stars.begin(), stars.end(), [](const auto &star) {
          return !star.empty() && star.size() != 2;
        }))
      {
        const Faces faces(bounding);
        std::vector<bool> idle;
        for (std::size_t c = 0; c < dropped.size(); ++c)
          if (!dropped[c])
            dropped[c] = idle.emplace_back(faces.bounds_nothing(idle.size()));
        bounding.remove(idle);
      }
    sorting.report(dropped, bounding.repairs);
    bounding.rejoin();
    lost_loop = sorting.lost_loop;
    branch = sorting.branch(dropped);
  }
} // namespace harmap
