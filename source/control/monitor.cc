#include "control/monitor.h"

#include "base/expression.h"
#include "base/text.h"
#include "spline/patch.h"

#include <harmap/exceptions.h>

#include <algorithm>

namespace harmap
{
  namespace
  {
    /** Along each axis; finer than the cells that a monitor usually meets. A
     * share of them follows the control points, and the others are even. */
    constexpr unsigned int n_spans = 320;
    constexpr double following_share = 0.25;

    /** On each span of a patch side, to tell the samples inside from those
     * outside. */
    constexpr unsigned int n_chords = 32;

    /** One sample in so many may fail: about as many as lie at the boundary. */
    constexpr unsigned int samples_per_failure = 50;

    /** Values at the Greville points of two bases; NaN where there is none. */
    struct Samples
    {
      std::array<std::vector<double>, 2> lines;
      std::vector<double> values =
        std::vector<double>(lines[0].size() * lines[1].size(), NAN);

      Point
      point(const std::size_t k) const
      {
        return {lines[0][k % lines[0].size()], lines[1][k / lines[0].size()]};
      }

      /** The next sample before or after k in a direction, or k at the edge. */
      std::size_t
      neighbour(const std::size_t k,
                const unsigned int d,
                const bool after) const
      {
        const std::size_t n = lines[0].size(), place = d == 0 ? k % n : k / n,
                          stride = d == 0 ? 1 : n;
        if (after)
          return place + 1 < lines[d].size() ? k + stride : k;
        return place > 0 ? k - stride : k;
      }
    };

    /** Knots that are the mean of equal steps in length and in the number of
     * control points passed. */
    KnotVector
    knots_over(const std::vector<Patch> &map, const unsigned int d)
    {
      std::vector<double> places;
      for (const Patch &patch : map)
        for (const Point point : patch.points)
          places.push_back(point[d]);
      std::sort(places.begin(), places.end());
      const double low = places.front(), high = places.back();
      // Marks at every few control points keep the knots apart where many lie
      // in line.
      const std::size_t n_marks = 24;
      const auto mark = [&](const std::size_t k) {
        return places[k * (places.size() - 1) / n_marks];
      };
      KnotVector basis{3, std::vector<double>(4, low)};
      for (std::size_t k = 0; k < n_marks; ++k)
        {
          const double length = mark(k + 1) - mark(k),
                       share = length / (high - low);
          const unsigned int parts =
            share < 1e-6 ? 0 :
                           std::ceil(n_spans * ((1 - following_share) * share +
                                                following_share / n_marks));
          for (unsigned int i = 1; i <= parts; ++i)
            basis.knots.push_back(mark(k) + length * i / parts);
        }
      basis.knots.insert(basis.knots.end(), 3, basis.knots.back());
      return basis;
    }

    /** For each row of samples, where the sides of the patches cross it, in
     * ascending order. */
    std::vector<std::vector<std::pair<double, int>>>
    crossings(const std::vector<Patch> &map, const std::vector<double> &rows)
    {
      std::vector<std::vector<std::pair<double, int>>> result(rows.size());
      const auto add = [&](const Point a, const Point b, const int sign) {
        const auto row_from = [&](const double y) {
          return std::lower_bound(rows.begin(), rows.end(), y) - rows.begin();
        };
        for (auto j = row_from(std::min(a.y, b.y)),
                  end = row_from(std::max(a.y, b.y));
             j < end;
             ++j)
          result[j].emplace_back(a.x +
                                   (b.x - a.x) * (rows[j] - a.y) / (b.y - a.y),
                                 b.y < a.y ? sign : -sign);
      };
      for (const Patch &patch : map)
        for (unsigned int side = 0; side < 4; ++side)
          {
            const std::vector<double> lines =
              breaks(patch.bases[direction_along(side)]);
            Point last = evaluate(patch, point_on_side(side, 0), 0).value;
            for (std::size_t k = 0; k + 1 < lines.size(); ++k)
              for (unsigned int i = 1; i <= n_chords; ++i)
                {
                  const Point next =
                    evaluate(
                      patch,
                      point_on_side(side,
                                    lines[k] +
                                      (lines[k + 1] - lines[k]) * i / n_chords),
                      0)
                      .value;
                  add(last, next, runs_counter_clockwise(side) ? 1 : -1);
                  last = next;
                }
          }
      for (auto &row : result)
        std::sort(row.begin(), row.end());
      return result;
    }

    /** The samples that the patches' sides wind around. */
    std::vector<std::size_t>
    inside(const Samples &samples, const std::vector<Patch> &map)
    {
      const auto rows = crossings(map, samples.lines[1]);
      const std::size_t n = samples.lines[0].size();
      std::vector<std::size_t> found;
      for (std::size_t j = 1; j + 1 < rows.size(); ++j)
        {
          int winding = 0;
          auto next = rows[j].begin();
          for (std::size_t i = 1; i + 1 < n; ++i)
            {
              for (; next != rows[j].end() && next->first < samples.lines[0][i];
                   ++next)
                winding += next->second;
              if (winding > 0)
                found.push_back(j * n + i);
            }
        }
      return found;
    }

    /** A few samples may fail, as those of a finite element function do between
     * the outline and its mesh. */
    void
    sample(const std::function<double(Point)> &function,
           const std::vector<std::size_t> &places,
           const Units units,
           Samples &samples)
    {
      std::size_t n_failures = 0;
      for (const std::size_t k : places)
        {
          const Point x = units.to_user(samples.point(k));
          std::string cause = "is not a finite number";
          try
            {
              if (const double value = function(x); std::isfinite(value))
                samples.values[k] = value;
            }
          catch (const std::exception &error)
            {
              cause = concat("fails (", trimmed(error.what()), ")");
            }
          if (std::isnan(samples.values[k]) &&
              ++n_failures > places.size() / samples_per_failure)
            throw InputError(
              concat("Control/Monitor function ",
                     cause,
                     " at ",
                     x,
                     " and more points. Define it in the whole region."));
        }
    }

    /** The gradient's length, by central differences, or one-sided ones at the
     * boundary. */
    std::vector<double>
    slopes(const Samples &samples)
    {
      std::vector<double> result = samples.values;
      for (std::size_t k = 0; k < result.size(); ++k)
        {
          if (std::isnan(result[k]))
            continue;
          Point gradient;
          for (unsigned int d = 0; d < 2; ++d)
            {
              const auto known = [&](const std::size_t other) {
                return std::isnan(samples.values[other]) ? k : other;
              };
              const std::size_t a = known(samples.neighbour(k, d, false)),
                                b = known(samples.neighbour(k, d, true));
              if (a != b)
                gradient[d] = (samples.values[b] - samples.values[a]) /
                              (samples.point(b) - samples.point(a))[d];
            }
          result[k] = std::hypot(gradient.x, gradient.y);
        }
      return result;
    }

    /** Gives each sample without a value that of the nearest one with. */
    void
    extend(Samples &samples)
    {
      std::vector<std::size_t> queue;
      for (std::size_t k = 0; k < samples.values.size(); ++k)
        if (!std::isnan(samples.values[k]))
          queue.push_back(k);
      if (queue.empty())
        std::fill(samples.values.begin(), samples.values.end(), 0.);
      for (std::size_t head = 0; head < queue.size(); ++head)
        for (unsigned int way = 0; way < 4; ++way)
          if (const std::size_t k =
                samples.neighbour(queue[head], way / 2, way % 2 == 1);
              std::isnan(samples.values[k]))
            {
              samples.values[k] = samples.values[queue[head]];
              queue.push_back(k);
            }
    }
  } // namespace

  Monitor::Monitor(const ControlParameters &parameters,
                   const std::vector<Patch> &map,
                   const Units units)
    : logarithm{{knots_over(map, 0), knots_over(map, 1)}, {}}
  {
    Samples samples{{greville_points(logarithm.bases[0]),
                     greville_points(logarithm.bases[1])}};
    std::function<double(Point)> function = parameters.monitor;
    if (!function)
      function = [formula = std::make_shared<Expression>(
                    parameters.monitor_function,
                    std::vector<std::string>{"x", "y"})](const Point x) {
        return (*formula)({x.x, x.y});
      };
    sample(function, inside(samples, map), units, samples);
    if (parameters.monitor_measure ==
        ControlParameters::MonitorMeasure::gradient)
      samples.values = slopes(samples);
    extend(samples);

    double largest = std::numeric_limits<double>::min();
    for (const double value : samples.values)
      largest = std::max(largest, std::abs(value));
    // Samples as coefficients give a spline that does not overshoot.
    for (const double value : samples.values)
      logarithm.points.emplace_back(
        -std::log1p(
          parameters.monitor_strength *
          std::pow(std::abs(value) / largest, parameters.monitor_exponent)),
        0);
  }

  Monitor::Values
  Monitor::at(const Vector2<Pack> &x, const double power) const
  {
    Values result;
    for (unsigned int lane = 0; lane < Pack::width; ++lane)
      {
        Point point;
        for (unsigned int d = 0; d < 2; ++d)
          point[d] =
            std::fmin(std::fmax(x[d][lane], logarithm.bases[d].front()),
                      logarithm.bases[d].back());
        const PatchPoint l = evaluate(logarithm, point, 2);
        const double value = std::exp(power * l.value.x);
        const Point slope = power * Point(l.du.x, l.dv.x);
        const double curvature[2][2] = {{l.duu.x, l.duv.x}, {l.duv.x, l.dvv.x}};
        result.value.set(lane, value);
        for (unsigned int i = 0; i < 2; ++i)
          {
            result.gradient[i].set(lane, value * slope[i]);
            for (unsigned int j = 0; j < 2; ++j)
              result.hessian[i][j].set(
                lane, value * (slope[i] * slope[j] + power * curvature[i][j]));
          }
      }
    return result;
  }
} // namespace harmap
