#include "geometry/fitting/polyline_fit.h"

#include "geometry/shapes.h"
#include "spline/knot_insertion.h"
#include "spline/quadrature.h"

namespace harmap
{
  namespace
  {
    constexpr unsigned int degree = 3;

    /** A periodic cubic needs so many spans to go round. */
    constexpr unsigned int fewest_periodic_spans = 4;

    /** A span that has been halved so often is chasing a jump. */
    constexpr unsigned int most_rounds = 24;

    /** The B-splines' Gram matrix is well conditioned on any knots, once
     * scaled: a sweep leaves less than 0.8 of the error. */
    constexpr unsigned int n_sweeps = 150;

    struct Sample
    {
      Point x;
      double t, weight;
      /** Counted from 0. */
      unsigned int span;
    };

    /** The vertices, without weight, and Gauss points on each stretch between
     * vertices and knots. So the fit depends on the line, and not on its number
     * of points. */
    std::vector<Sample>
    samples_of(const Polyline &polyline, const std::vector<double> &ends)
    {
      const auto &[x, t, is_periodic] = polyline;
      const QuadratureRule rule = gauss_rule(degree + 1);
      std::vector<Sample> samples;
      unsigned int span = 0;
      for (std::size_t i = 0; i + 1 < x.size(); ++i)
        {
          samples.push_back({x[i], t[i], 0, span});
          for (double from = t[i]; from < t[i + 1];)
            {
              while (ends[span + 1] <= from)
                ++span;
              const double to = std::min(t[i + 1], ends[span + 1]);
              for (std::size_t q = 0; q < rule.points.size(); ++q)
                {
                  const double s = from + rule.points[q] * (to - from);
                  samples.push_back(
                    {x[i] + (s - t[i]) / (t[i + 1] - t[i]) * (x[i + 1] - x[i]),
                     s,
                     rule.weights[q] * (to - from),
                     span});
                }
              from = to;
            }
        }
      return samples;
    }

    KnotVector
    basis_on(const std::vector<double> &ends, const bool is_periodic)
    {
      KnotVector basis{degree, ends};
      const double period = ends.back();
      for (unsigned int k = 1; k <= degree; ++k)
        {
          basis.knots.insert(basis.knots.begin(),
                             is_periodic ? ends.rbegin()[k] - period : 0);
          basis.knots.push_back(is_periodic ? ends[k] + period : period);
        }
      return basis;
    }

    /** Solves the normal equations by Gauss-Seidel sweeps, which do not mind
     * that a periodic band wraps round. */
    Curve
    least_squares(const Polyline &polyline,
                  const std::vector<double> &ends,
                  const std::vector<Sample> &samples)
    {
      Curve fit{basis_on(ends, polyline.is_periodic), {}};
      const std::size_t n = fit.basis.n_functions() -
                            (polyline.is_periodic ? degree : 0),
                        fixed = polyline.is_periodic ? 0 : 1;
      const Point origin = polyline.points.front();
      // Entry [i][degree + k] couples point i to point i + k.
      std::vector<std::array<double, 2 * degree + 1>> gram(n);
      std::vector<Point> load(n), x(n);
      for (const Sample &sample : samples)
        {
          const auto values =
            basis_values(fit.basis, sample.span + degree, sample.t, 0)
              .derivatives[0];
          for (unsigned int a = 0; a <= degree; ++a)
            {
              const std::size_t i = (sample.span + a) % n;
              load[i] += sample.weight * values[a] * (sample.x - origin);
              for (unsigned int b = 0; b <= degree; ++b)
                gram[i][degree + b - a] +=
                  sample.weight * values[a] * values[b];
            }
        }

      x.back() = polyline.points.back() - origin;
      for (unsigned int sweep = 0; sweep < n_sweeps; ++sweep)
        for (std::size_t i = fixed; i + fixed < n; ++i)
          {
            Point residual = load[i];
            for (unsigned int k = 0; k < gram[i].size(); ++k)
              residual -= gram[i][k] * x[(i + n + k - degree) % n];
            x[i] += residual / gram[i][degree];
          }
      for (std::size_t i = 0; i < fit.basis.n_functions(); ++i)
        fit.points.push_back(origin + x[i % n]);
      return fit;
    }

    /** The middles of the spans on which a sample is too far from the fit. */
    std::vector<double>
    missing_knots(const Curve &fit,
                  const std::vector<double> &ends,
                  const std::vector<Sample> &samples,
                  const double tolerance)
    {
      std::vector<double> middles;
      for (const auto &[x, t, weight, span] : samples)
        if (const double middle = (ends[span] + ends[span + 1]) / 2;
            middles.empty() || middles.back() != middle)
          if (!(norm(evaluate(fit, span + degree, t).value - x) <= tolerance) &&
              !(norm(evaluate(fit, foot_point(fit, x, t)).value - x) <=
                tolerance))
            middles.push_back(middle);
      return middles;
    }
  } // namespace

  std::optional<Curve>
  fit_to_polyline(const Polyline &polyline,
                  const double tolerance,
                  const std::size_t most_spans)
  {
    const double length = polyline.parameters.back();
    std::vector<double> ends = subdivided(
      {0, length}, 0, 1, polyline.is_periodic ? fewest_periodic_spans : 1);
    for (unsigned int round = 0;
         length > 0 && round < most_rounds && ends.size() - 1 <= most_spans;
         ++round)
      {
        const std::vector<Sample> samples = samples_of(polyline, ends);
        Curve fit = least_squares(polyline, ends, samples);
        const std::vector<double> added =
          missing_knots(fit, ends, samples, tolerance);
        if (added.empty())
          {
            fit = segment(fit, 0, length);
            if (!polyline.is_periodic)
              fit.points.front() = polyline.points.front();
            fit.points.back() = polyline.is_periodic ? fit.points.front() :
                                                       polyline.points.back();
            return fit;
          }
        ends.insert(ends.end(), added.begin(), added.end());
        std::sort(ends.begin(), ends.end());
      }
    return std::nullopt;
  }
} // namespace harmap
