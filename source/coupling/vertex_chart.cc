#include "coupling/vertex_chart.h"

#include "spline/patch.h"

#include <algorithm>
#include <mutex>
#include <tuple>

namespace harmap
{
  namespace
  {
    /** Patch coordinates that differ by less are the same. */
    constexpr double slack = 1e-12;
    /** Takes a point on a knot into the span that a step leads through. */
    constexpr double nudge = 1e-6;

    /** Exact in a coordinate that all points share. */
    Point
    weighted_mean(const std::vector<Point> &points, const double *weights)
    {
      Point offset;
      for (std::size_t i = 1; i < points.size(); ++i)
        offset += weights[i] * (points[i] - points[0]);
      return points[0] + offset;
    }

    /** The knots between two points of a patch; zero within a cell. */
    std::ptrdiff_t
    knots_between(const Patch &patch, const Point a, const Point b)
    {
      std::ptrdiff_t count = 0;
      for (const unsigned int d : {0, 1})
        {
          const std::vector<double> &t = patch.bases[d].knots;
          const auto first =
            std::upper_bound(t.begin(), t.end(), std::min(a[d], b[d]) + slack);
          count +=
            std::lower_bound(first, t.end(), std::max(a[d], b[d]) - slack) -
            first;
        }
      return count;
    }

    /** A location, and the same point seen from across any interface. */
    std::vector<Map::Location>
    with_neighbours(const Map &map, const Map::Location &location)
    {
      std::vector<Map::Location> all{location};
      for (const auto &[patches, sides, reversed] : map.interfaces())
        for (const unsigned int k : {0, 1})
          if (const double t = location.at[direction_along(sides[k])];
              patches[k] == location.patch &&
              norm(point_on_side(sides[k], t) - location.at) <= slack)
            all.push_back({patches[1 - k],
                           point_on_side(sides[1 - k], reversed ? 1 - t : t)});
      return all;
    }
  } // namespace

  std::size_t
  VertexChart::Hash::operator()(const Point x) const
  {
    return 31 * std::hash<double>()(x.x) + std::hash<double>()(x.y);
  }

  VertexChart::VertexChart(Map map)
    : map(std::move(map))
  {}

  void
  VertexChart::remember(const Point x, const Map::Location &location)
  {
    const std::unique_lock lock(mutex);
    const auto [first, last] = known.equal_range(x);
    if (std::none_of(first, last, [&](const auto &entry) {
          return entry.second.patch == location.patch &&
                 norm(entry.second.at - location.at) <= slack;
        }))
      known.emplace(x, location);
  }

  std::vector<Map::Location>
  VertexChart::locations(const Point x) const
  {
    std::vector<Map::Location> found;
    {
      const std::shared_lock lock(mutex);
      for (auto [entry, last] = known.equal_range(x); entry != last; ++entry)
        found.push_back(entry->second);
    }
    if (found.empty())
      if (const auto location = map.inverse(x))
        found = with_neighbours(map, *location);
    // A fixed order gives every rank the same vertices, to the last bit.
    std::sort(found.begin(), found.end(), [](const auto &a, const auto &b) {
      return std::tie(a.patch, a.at.x, a.at.y) <
             std::tie(b.patch, b.at.x, b.at.y);
    });
    return found;
  }

  VertexChart::Stencil
  VertexChart::pull_back(std::vector<Point> points) const
  {
    std::vector<std::vector<Map::Location>> choices;
    choices.reserve(points.size());
    for (const Point x : points)
      choices.push_back(locations(x));

    // A patch may touch itself or meet another twice, so of all ways to place
    // the points in one patch, those that cross the fewest knots count.
    Stencil stencil{std::move(points), {}};
    double fewest = HUGE_VAL;
    for (const Map::Location &start : choices[0])
      {
        Stencil::InPatch way{start.patch, {start.at}};
        double total = 0;
        for (std::size_t i = 1; i < choices.size(); ++i)
          {
            double least = HUGE_VAL;
            way.coordinates.emplace_back();
            for (const auto &[patch, at] : choices[i])
              if (const double n =
                    patch == start.patch ?
                      knots_between(map.patches()[patch], start.at, at) :
                      HUGE_VAL;
                  n < least)
                {
                  least = n;
                  way.coordinates.back() = at;
                }
            total += least;
          }
        if (total < fewest)
          stencil.patches.clear();
        if (total <= fewest && total < HUGE_VAL)
          stencil.patches.push_back(std::move(way));
        fewest = std::min(fewest, total);
      }
    return stencil;
  }

  Point
  VertexChart::average(const Stencil &stencil, const double *weights) const
  {
    if (stencil.patches.empty())
      return weighted_mean(stencil.points, weights);
    const auto &[patch, coordinates] = stencil.patches[0];
    return evaluate(
             map.patches()[patch], weighted_mean(coordinates, weights), 0)
      .value;
  }

  Point
  VertexChart::remembered_average(const Stencil &stencil, const double *weights)
  {
    const Point x = average(stencil, weights);
    for (const auto &[patch, coordinates] : stencil.patches)
      remember(x, {patch, weighted_mean(coordinates, weights)});
    return x;
  }

  Point
  VertexChart::tangent(const Point a, const Point b) const
  {
    const Stencil stencil = pull_back({a, b});
    if (stencil.patches.empty())
      return b - a;
    const Patch &patch = map.patches()[stencil.patches[0].patch];
    const Point from = stencil.patches[0].coordinates[0],
                step = stencil.patches[0].coordinates[1] - from,
                ahead = from + nudge * step;
    const PatchPoint x = evaluate(
      patch,
      {find_span(patch.bases[0], ahead.x), find_span(patch.bases[1], ahead.y)},
      from);
    return step.x * x.du + step.y * x.dv;
  }
} // namespace harmap
