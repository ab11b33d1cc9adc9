#include "base/numbers.h"
#include "geometry/cutting.h"
#include "geometry/fitting/point_spline.h"
#include "geometry/fitting/refit.h"
#include "io/import/dense_lines.h"
#include "io/import/points/point_table.h"
#include "io/import/readers.h"

#include <algorithm>

namespace harmap::drawing
{
  namespace
  {
    using Iterator = PointList::const_iterator;

    /** Points closer than this share of the size are written twice. */
    constexpr double same_point = 1e-9;

    /** Shares of an airfoil's chord: a surface crosses most of it, in steps
     * that go back only at a drooping nose and never leap; the next surface
     * starts after a leap. */
    constexpr double least_range = 0.9, step_back = 0.02, longest_step = 0.75,
                     least_leap = 0.8;

    /** Shares of the size: ends this near are meant to meet; a tail whose sides
     * cross is no wider, and no longer, than the other two. */
    constexpr double hairline = 1e-4, tail_width = 1e-2, tail_length = 2e-2;

    /** The rounding of coordinates shows in the turns of a loop with more
     * points than this, unless it is so coarse a share of the size that the
     * points are meant as they are. */
    constexpr std::size_t dense_points = 400;
    constexpr double coarse_digit = 1e-2;

    /** Among dense points, an edge may be this many times the median. */
    constexpr double uneven_steps = 10;

    /** A spline with fewer knots is not worth thinning. */
    constexpr std::size_t fewest_thinned = 16;

    /** Up to so many points are a polygon's vertices if most turn by this much,
     * as nobody samples a curve so coarsely. A regular dodecagon is one. */
    constexpr std::size_t few_points = 24;
    constexpr double polygon_turn = 29.5 * pi / 180;

    bool
    looks_like_polygon(const PointList &loop)
    {
      const std::size_t n = loop.size();
      std::size_t n_sharp = 0;
      for (std::size_t i = 0; i < n; ++i)
        n_sharp +=
          std::abs(angle_between(loop[(i + 1) % n].at - loop[i].at,
                                 loop[(i + 2) % n].at - loop[(i + 1) % n].at)) >
          polygon_turn;
      return n <= few_points && 2 * n_sharp >= n;
    }

    /** The straight lines around a closed loop, with their first vertices as
     * sources. */
    Stretches
    polygon_through(const PointList &loop)
    {
      Stretches curves;
      for (unsigned int i = 0; i < loop.size(); ++i)
        curves.push_back({line(loop[i].at, loop[(i + 1) % loop.size()].at), i});
      return curves;
    }

    Box
    box_between(const Iterator first, const Iterator last)
    {
      Box box;
      std::for_each(first, last, [&](const ListedPoint &p) { box.add(p.at); });
      return box;
    }

    /** Whether points cross a range of x in several steps, as an airfoil's
     * surface does. */
    bool
    is_surface(const Iterator first, const Iterator last, const double range)
    {
      return last - first >= 3 &&
             (last[-1].at.x - first->at.x) / range > least_range &&
             std::adjacent_find(first, last, [&](const auto &a, const auto &b) {
               const double step = (b.at.x - a.at.x) / range;
               return step < -step_back || step > longest_step;
             }) == last;
    }

    /** In Lednicer's order both surfaces run the same way. Gives the start of
     * the second, or @p last for any other order. */
    Iterator
    second_surface(const Iterator first, const Iterator last)
    {
      const Box box = box_between(first, last);
      const double width = box.high.x - box.low.x;
      const auto jump =
        std::adjacent_find(first, last, [&](const auto &a, const auto &b) {
          return std::abs(b.at.x - a.at.x) > least_leap * width;
        });
      if (jump == last)
        return last;
      const double range = jump[1].at.x < jump->at.x ? width : -width;
      return is_surface(first, jump + 1, range) &&
                 is_surface(jump + 1, last, range) ?
               jump + 1 :
               last;
    }

    /** Whether the first row counts the points of two surfaces. The counts may
     * be swapped or a little off. */
    bool
    starts_with_counts(const PointList &points)
    {
      const Point n = points[0].at;
      if (points.size() < 7 || std::min(n.x, n.y) < 2 ||
          n != Point(std::floor(n.x), std::floor(n.y)))
        return false;
      const Box box = box_between(points.begin() + 1, points.end());
      const bool adds_up = std::abs(n.x + n.y + 1 - points.size()) <= 1,
                 is_far = !box.meets(box_around(n, box.size())),
                 is_lednicer = second_surface(points.begin() + 1,
                                              points.end()) != points.end();
      return adds_up + is_far + is_lednicer >= 2;
    }

    /** Cuts where a loop returns to its first point, and at the row 999 999
     * that parts the elements of an airfoil in MSES. */
    std::vector<PointList>
    closed_runs(const PointList &points)
    {
      const auto is_mark = [](const ListedPoint &p) {
        return p.at == Point(999, 999);
      };
      PointList plain = points;
      plain.erase(std::remove_if(plain.begin(), plain.end(), is_mark),
                  plain.end());
      const Box box = box_between(plain.begin(), plain.end());
      const bool has_marks =
        !box.meets(box_around(Point(999, 999), 10 * box.size()));

      std::vector<PointList> runs(1);
      for (const ListedPoint &point : points)
        if (has_marks && is_mark(point))
          runs.emplace_back();
        else
          {
            PointList &run = runs.back();
            const auto repeats = [&](const ListedPoint &other) {
              return norm(point.at - other.at) <= same_point * box.size();
            };
            if (run.size() >= 3 && repeats(run[0]))
              runs.emplace_back();
            else if (run.empty() && runs.size() > 1 &&
                     !runs.rbegin()[1].empty() && repeats(runs.rbegin()[1][0]))
              continue;
            else if (run.empty() || !repeats(run.back()))
              run.push_back(point);
          }
      runs.erase(
        std::remove_if(runs.begin(),
                       runs.end(),
                       [](const PointList &run) { return run.empty(); }),
        runs.end());
      return runs;
    }

    bool
    encloses(const PointList &loop, const Point point)
    {
      double angle = 0;
      for (std::size_t i = 0; i < loop.size(); ++i)
        angle += angle_between(loop[i].at - point,
                               loop[(i + 1) % loop.size()].at - point);
      return std::abs(angle) > pi;
    }

    /**
     * A blank line may be a stray one, or part two loops. It parts them if the
     * blocks make loops that do not meet, and the whole run crosses itself, or
     * a block lies in the first, or each ends much nearer its own start than
     * the next block.
     */
    std::vector<PointList>
    blocks_of(const PointList &run, const double tolerance)
    {
      std::vector<PointList> blocks;
      for (const ListedPoint &point : run)
        {
          if (blocks.empty() || point.follows_break)
            blocks.emplace_back();
          blocks.back().push_back(point);
        }
      Curves sides;
      bool nested = false, apart = true;
      for (std::size_t b = 0; b < blocks.size(); ++b)
        {
          const PointList &block = blocks[b],
                          &next = blocks[(b + 1) % blocks.size()];
          if (blocks.size() == 1 || block.size() < 3)
            return {run};
          const Curves polygon = polygon_through(block);
          sides.insert(sides.end(), polygon.begin(), polygon.end());
          nested |= b > 0 && (encloses(blocks[0], block[0].at) ||
                              encloses(block, run[0].at));
          apart &= 2 * norm(block.back().at - block[0].at) <
                   norm(block.back().at - next[0].at);
        }
      const auto is_simple = [&](const Curves &curves) {
        return crossings(curves, tolerance).empty() &&
               junctions(curves, tolerance).empty();
      };
      if (is_simple(sides) &&
          (nested || apart || !is_simple(polygon_through(run))))
        return blocks;
      return {run};
    }

    /** Where two edges cross or touch, if they do. */
    std::optional<Point>
    meeting(const Point a, const Point b, const Point c, const Point d)
    {
      if (b == d)
        return b;
      const double det = cross(b - a, d - c), s = cross(c - a, d - c) / det,
                   t = cross(c - a, b - a) / det;
      if (det != 0 && std::abs(s - 0.5) <= 0.5 + 1e-9 &&
          std::abs(t - 0.5) <= 0.5 + 1e-9)
        return a + s * (b - a);
      return std::nullopt;
    }

    /** Rounding makes the surfaces of a thin tail touch or cross. Cuts off the
     * tail, which is the loop's start, where they last do. */
    void
    trim_tail(PointList &loop,
              const double reach,
              const double tolerance,
              Source &source)
    {
      const std::size_t n = loop.size();
      const auto at = [&](const std::size_t i) { return loop[i % n].at; };
      const auto n_near = [&](const std::size_t step) {
        std::size_t k = 0;
        while (k < std::min<std::size_t>(n / 4, 200) &&
               norm(at((k + 1) * step) - at(0)) < reach)
          ++k;
        return k;
      };
      const std::size_t n_behind = n_near(n - 1);
      for (std::size_t i = n_near(1); i > 0; --i)
        for (std::size_t j = n_behind; j > 0; --j)
          if (const auto tip =
                meeting(at(i - 1), at(i), at(n - j + 1), at(n - j));
              tip && norm(*tip - at(0)) > tolerance)
            {
              source.note(concat(
                "cut off the tail at ", *tip, ", where its sides meet."));
              loop.resize(n - j + (norm(at(n - j) - *tip) > tolerance));
              loop.erase(loop.begin(),
                         loop.begin() + i -
                           (norm(loop[i].at - *tip) > tolerance));
              loop[0].at = *tip;
              return;
            }
    }

    /** Drops repeated points, and joins ends that all but meet or that cross.
     */
    PointList
    closed_loop(const PointList &given, const double tolerance, Source &source)
    {
      PointList loop;
      for (const ListedPoint &point : given)
        if (loop.empty() || norm(point.at - loop.back().at) > tolerance)
          loop.push_back(point);
      while (loop.size() > 1 && norm(loop.back().at - loop[0].at) <= tolerance)
        loop.pop_back();
      if (loop.size() < 3)
        reject(
          source.place(given[0].line),
          "the loop that starts here has fewer than three distinct points. "
          "Add points, or remove these.");

      const Point a = loop[0].at, after = loop[1].at, b = loop.back().at,
                  before = loop.rbegin()[1].at;
      const double gap = norm(b - a),
                   size = box_between(loop.begin(), loop.end()).size();
      const bool is_hairline =
        gap < hairline * size &&
        4 * gap < std::min(norm(after - a), norm(before - b));
      const bool is_crossed =
        gap < tail_width * size &&
        cross(after - a, b - a) * cross(after - a, before - a) < 0 &&
        cross(before - b, a - b) * cross(before - b, after - b) < 0;
      if (loop.size() > 3 && (is_hairline || is_crossed))
        {
          loop[0].at = (a + b) / 2;
          loop.pop_back();
          source.note(concat("joined the first and last point, which are ",
                             gap,
                             " apart, at ",
                             loop[0].at,
                             "."));
        }
      trim_tail(loop, tail_length * size, tolerance, source);
      return loop;
    }

    /** The curves near dense points, whose noise would make corners and knots.
     * Nothing if the noise is above the tolerance, or some points are too
     * sparse. */
    std::optional<Stretches>
    curves_near(const LineRun &run,
                const SampledLoop &loop,
                const double tolerance)
    {
      std::vector<double> steps(loop.size());
      for (long i = 0; i < loop.size(); ++i)
        steps[i] = norm(loop.edge(i));
      std::nth_element(
        steps.begin(), steps.begin() + steps.size() / 2, steps.end());
      const double longest = uneven_steps * steps[steps.size() / 2];

      Stretches curves;
      const auto add = [&](const Curve &curve, const std::size_t first) {
        curves.push_back(
          {curve, static_cast<unsigned int>(first % steps.size())});
      };
      for (const auto &[first, last, fit] : smoothed(run, tolerance))
        if (fit)
          add(*fit, first);
        else if (last - first >= fewest_thinned)
          return std::nullopt;
        else
          for (std::size_t i = first; i < last; ++i)
            {
              if (norm(loop.edge(i)) > longest && !loop.is_straight(i))
                return std::nullopt;
              add(line(loop.point(i), loop.point(i + 1)), i);
            }
      if (curves.size() > steps.size() / fewest_thinned ||
          !meetings(curves, same_point * box_of(curves).size()).empty())
        return std::nullopt;
      return curves;
    }

    /** The splines through a closed loop; @p resolution is its last digit. */
    Stretches
    splines_through(const PointList &listed,
                    const double resolution,
                    const double tolerance,
                    const double size,
                    Source &source)
    {
      std::vector<Point> points;
      points.reserve(listed.size());
      for (const ListedPoint &point : listed)
        points.push_back(point.at);
      const bool is_noisy =
        points.size() > dense_points && resolution > tolerance &&
        resolution < coarse_digit * box_around(points).size();
      SampledLoop loop(points,
                       source.parameters.corner_angle * pi / 180,
                       is_noisy ? resolution : 0);
      LineRun run{points, true};
      run.points.push_back(points[0]);
      if (points.size() > dense_points && source.parameters.corner_angle == 0)
        if (const double allowed = is_noisy ? 2 * resolution : tolerance;
            const auto near = curves_near(run, loop, allowed))
          {
            source.note(concat("smoothed the dense points within ",
                               allowed,
                               is_noisy ? ", two units of their last digit" :
                                          " (Geometry/Tolerance)",
                               ", into ",
                               near->size(),
                               " curve(s)."));
            return *near;
          }
      Stretches curves = curves_through(loop, tolerance);
      for (auto &[curve, start] : curves)
        {
          // Every knot costs a line through the map, so dense points are
          // thinned; very dense ones within their rounding, which is then mere
          // noise.
          const std::size_t n = breaks(curve.basis).size();
          const double allowed = is_noisy ? 2 * resolution : 0.9 * tolerance;
          const std::optional<Curve> fit =
            n < fewest_thinned ? std::nullopt :
                                 fit_by_length(curve, allowed, 2 * n / 3);
          curve = fit.value_or(curve);
          if (fit && is_noisy)
            source.note(concat("smoothed the dense points within ",
                               allowed,
                               ", two units of their last digit."));
        }
      long n_corners = 0;
      for (long i = 0; i < loop.size(); ++i)
        n_corners += loop.is_corner(i);
      source.note(concat(
        "found corners at ", n_corners, " of ", loop.size(), " points."));
      advise_on_corners(n_corners, {run}, size, source);
      return curves;
    }
  } // namespace

  Curves
  read_point_list(const std::string &text, Source &source)
  {
    auto [points, resolution] = read_point_table(text, source);
    source.has_fitted_curves = true;
    if (starts_with_counts(points))
      points.erase(points.begin());
    if (const std::size_t n =
          second_surface(points.begin(), points.end()) - points.cbegin();
        n < points.size())
      {
        // Selig's order starts and ends at the tail, where x is largest.
        if (points[0].at.x < points[n - 1].at.x)
          std::reverse(points.begin(), points.begin() + n);
        else
          std::reverse(points.begin() + n, points.end());
        for (ListedPoint &point : points)
          point.follows_break = false;
        source.note("read an airfoil in Lednicer's order.");
      }

    const std::vector<PointList> runs = closed_runs(points);
    Box box;
    for (const PointList &run : runs)
      box.add(box_between(run.begin(), run.end()));
    const double tolerance =
      std::max(source.tolerance(box.size()), 1e-12 * box.size());
    Curves curves;
    std::size_t n_loops = 0;
    for (const PointList &run : runs)
      for (const PointList &block : blocks_of(run, same_point * box.size()))
        {
          ++n_loops;
          const PointList loop = closed_loop(block, tolerance, source);
          bool is_polygon = source.parameters.point_lists ==
                            ImportParameters::PointLists::polygon;
          if (!is_polygon && source.parameters.corner_angle == 0 &&
              looks_like_polygon(loop))
            {
              is_polygon = true;
              source.note(
                "read a few points with sharp turns as a polygon; a "
                "Geometry/Corner angle above their turns joins them smoothly.");
            }
          for (auto &[curve, start] :
               is_polygon ? polygon_through(loop) :
                            splines_through(
                              loop, resolution, tolerance, box.size(), source))
            source.add(
              curves, std::move(curve), source.place(loop[start].line));
        }
    if (n_loops > 1)
      source.note(concat("the points form ", n_loops, " loops."));
    return curves;
  }
} // namespace harmap::drawing
