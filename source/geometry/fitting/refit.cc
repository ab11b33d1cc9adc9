#include "geometry/fitting/refit.h"

#include "spline/interpolation.h"

#include <algorithm>

namespace harmap
{
  namespace
  {
    /** The ratios of speeds on a span and on a whole curve beyond which the
     * cells along it become too uneven. */
    constexpr double span_ratio = 12, curve_ratio = 200;

    /** A slow end reaches to where the speed is within this ratio of its best,
     * which leaves the rest well inside span_ratio. */
    constexpr double slow_ratio = 4;

    /** At a knot: the share of the usual speed that is a stop, the jump in
     * speed that is abrupt, and the turn that is a corner. */
    constexpr double stop_share = 1e-3, jump_ratio = 2, least_corner = 1e-2;

    /** The shares of the tolerance for a fit, whose error is only sampled, and
     * for the bend of a curve that need not be changed to become a line. */
    constexpr double fit_share = 0.9, straight_share = 1e-3;

    /** Finds a curve's parameter at a given length from its start. */
    class LengthTable
    {
    public:
      explicit LengthTable(const Curve &curve)
        : curve(curve)
        , parameters(
            sample_parameters(curve, curve.points.size() > 50 ? 2 : 16))
        , lengths{0}
      {
        for (std::size_t i = 1; i < parameters.size(); ++i)
          lengths.push_back(lengths.back() + arc_length(curve,
                                                        parameters[i - 1],
                                                        parameters[i]));
      }

      double
      length() const
      {
        return lengths.back();
      }

      /** Newton's method within a shrinking bracket, for a share in [0, 1]. */
      double
      parameter(const double share) const
      {
        if (share <= 0 || share >= 1)
          return share <= 0 ? parameters.front() : parameters.back();
        const double s = share * length();
        const std::size_t i =
          std::upper_bound(lengths.begin() + 1, lengths.end() - 1, s) -
          lengths.begin();
        double low = parameters[i - 1], high = parameters[i],
               t = (low + high) / 2;
        for (unsigned int step = 0; step < 50; ++step)
          {
            const double excess =
              lengths[i - 1] + arc_length(curve, parameters[i - 1], t) - s;
            if (std::abs(excess) <= 1e-12 * length())
              break;
            (excess > 0 ? high : low) = t;
            t -= excess / norm(evaluate(curve, t).tangent);
            if (!(low < t && t < high))
              t = (low + high) / 2;
          }
        return t;
      }

    private:
      const Curve &curve;
      std::vector<double> parameters;
      std::vector<double> lengths;
    };

    /** The direction in which a control polygon leaves its first point. */
    template <typename Iterator>
    Point
    leaving(const Iterator first, const Iterator last, const double least)
    {
      const Iterator next = std::find_if(first, last, [&](const Point point) {
        return norm(point - *first) > least;
      });
      return next == last ? Point() : (*next - *first) / norm(*next - *first);
    }

    /** Turns the first and last legs of a fit into the curve's directions. */
    void
    align_ends(Curve &fit, const Curve &curve, const double tolerance)
    {
      std::vector<Point> &p = fit.points;
      const std::vector<Point> &q = curve.points;
      const std::size_t n = p.size() - 1;
      if (const Point d = leaving(q.begin(), q.end(), tolerance); d != Point())
        p[1] = p[0] + norm(p[1] - p[0]) * d;
      if (const Point d = leaving(q.rbegin(), q.rend(), tolerance);
          d != Point())
        p[n - 1] = p[n] + norm(p[n - 1] - p[n]) * d;
    }

    /** The largest distance from a span of the fit to the curve, measured at
     * points of the curve that include its knots. */
    double
    span_error(const Curve &fit,
               const Curve &curve,
               const LengthTable &table,
               const double begin,
               const double end)
    {
      constexpr unsigned int n = 6;
      double worst = 0;
      const auto measure = [&](const double t, const double guess) {
        const Point point = evaluate(curve, t).value;
        worst = std::max(
          worst,
          norm(evaluate(fit, foot_point(fit, point, guess)).value - point));
      };
      for (unsigned int i = 0; i < n; ++i)
        {
          const double s = begin + (end - begin) * (i + 0.5) / n;
          measure(table.parameter(s), s);
        }
      const double from = table.parameter(begin), to = table.parameter(end);
      const std::vector<double> &knots = curve.basis.knots;
      for (auto t = std::upper_bound(knots.begin(), knots.end(), from);
           t != knots.end() && *t < to;
           ++t)
        measure(*t, begin + (end - begin) * (*t - from) / (to - from));
      return worst;
    }

    bool
    has_even_speed(const Curve &curve)
    {
      constexpr unsigned int n = 16;
      double slowest = HUGE_VAL, fastest = 0;
      for (const unsigned int k : spans(curve.basis))
        {
          const double a = curve.basis.knots[k], b = curve.basis.knots[k + 1];
          double low = HUGE_VAL, high = 0;
          for (unsigned int i = 0; i <= n; ++i)
            {
              const double speed =
                norm(evaluate(curve, k, a + (b - a) * i / n).tangent);
              low = std::min(low, speed);
              high = std::max(high, speed);
            }
          if (span_ratio * low <= high)
            return false;
          slowest = std::min(slowest, low);
          fastest = std::max(fastest, high);
        }
      return curve_ratio * slowest > fastest;
    }

    /** The knots at which the curve has a corner, stops or changes its speed
     * abruptly. */
    std::vector<double>
    abrupt_knots(const Curve &curve)
    {
      const std::vector<unsigned int> all = spans(curve.basis);
      const std::vector<double> &knots = curve.basis.knots;
      std::vector<double> abrupt;
      for (std::size_t i = 1; i < all.size(); ++i)
        {
          const double t = knots[all[i]];
          const Point in = evaluate(curve, all[i - 1], t).tangent,
                      out = evaluate(curve, all[i], t).tangent;
          const double usual = std::max(
            norm(evaluate(curve, (knots[all[i - 1]] + t) / 2).tangent),
            norm(evaluate(curve, (t + knots[all[i] + 1]) / 2).tangent));
          const auto [slow, fast] = std::minmax({norm(in), norm(out)});
          if (curve.basis.degree == 1 ||
              all[i] - all[i - 1] > curve.basis.degree ||
              slow <= stop_share * usual || jump_ratio * slow < fast ||
              std::abs(angle_between(in, out)) > least_corner)
            abrupt.push_back(t);
        }
      return abrupt;
    }

    /** Where the slow ends of a curve of uneven speed stop. Only they need a
     * fit, which takes many spans; the rest stays exact. */
    std::vector<double>
    slow_ends(const Curve &curve)
    {
      if (has_even_speed(curve))
        return {};
      constexpr unsigned int n = 32;
      const std::vector<double> ts = sample_parameters(curve, n);
      std::vector<double> speeds(ts.size()), cuts;
      for (std::size_t i = 0; i < ts.size(); ++i)
        speeds[i] = norm(evaluate(curve, ts[i]).tangent);
      const auto find_cut = [&](const auto speed, const auto t) {
        const double fastest = *std::max_element(speed, speed + n + 1);
        if (span_ratio * *speed <= fastest)
          cuts.push_back(t[std::find_if(speed,
                                        speed + n + 1,
                                        [&](const double s) {
                                          return slow_ratio * s >= fastest;
                                        }) -
                           speed]);
      };
      find_cut(speeds.begin(), ts.begin());
      find_cut(speeds.rbegin(), ts.rbegin());
      return cuts;
    }

    /** The pieces of a curve without corners: straight, exact or refitted. */
    std::vector<Curve>
    even_pieces(const Curve &curve, const double tolerance)
    {
      // Above this degree the map cannot hold a curve anyway.
      constexpr unsigned int highest_degree = 6;
      if (is_straight(curve,
                      (has_even_speed(curve) ? straight_share : fit_share) *
                        tolerance))
        return {line(curve.points.front(), curve.points.back())};
      if (box_around(curve.points).size() <= tolerance)
        return {curve};
      std::vector<Curve> pieces = cut(curve, slow_ends(curve));
      for (Curve &piece : pieces)
        if (!has_even_speed(piece) || piece.basis.degree > highest_degree)
          piece = fit_by_length(
                    piece, fit_share * tolerance, 100 + 8 * piece.points.size())
                    .value_or(piece);
      return pieces;
    }
  } // namespace

  std::optional<Curve>
  fit_by_length(const Curve &curve,
                const double tolerance,
                const std::size_t most_spans)
  {
    const LengthTable table(curve);
    KnotVector basis = uniform_knots(3, 1);
    for (unsigned int round = 0;
         round < 40 && basis.n_functions() - 3 <= most_spans;
         ++round)
      {
        Curve fit = interpolate(basis, [&](const double s) {
          return evaluate(curve, table.parameter(s)).value;
        });
        align_ends(fit, curve, tolerance);
        const std::vector<double> ends = breaks(basis);
        std::vector<double> added;
        for (std::size_t k = 0; k + 1 < ends.size(); ++k)
          if (!(span_error(fit, curve, table, ends[k], ends[k + 1]) <=
                tolerance))
            added.push_back((ends[k] + ends[k + 1]) / 2);
        if (added.empty())
          return fit;
        basis = with_knots(basis, added);
      }
    return std::nullopt;
  }

  Stretches
  with_even_speed(const Stretches &curves, const double tolerance)
  {
    Stretches result;
    for (const Stretch &given : curves)
      for (const Curve &smooth : cut(given.curve, abrupt_knots(given.curve)))
        for (Curve &piece : even_pieces(smooth, tolerance))
          result.push_back({std::move(piece), given.source});
    return result;
  }
} // namespace harmap
