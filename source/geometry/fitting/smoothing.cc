#include "geometry/fitting/smoothing.h"

#include "geometry/fitting/polyline_fit.h"
#include "geometry/shapes.h"

namespace harmap
{
  namespace
  {
    using Points = std::vector<Point>;
    using Indices = std::vector<std::size_t>;

    /** The chords keep within so many tolerances of the points, as noise may
     * take a chord's ends one way and a point the other. */
    constexpr double chord_tolerances = 2;

    /**
     * Between chords a and b with the sag s, a circle turns by 4 s (1 / a + 1 /
     * b). Noise, or a line that runs into an arc, may double that. A corner
     * turns by more than this multiple.
     */
    constexpr double corner_factor = 12;

    /** An edge this many times as long as the mean of some before or after it,
     * and as the tolerance, is a line of the drawing. */
    constexpr double long_ratio = 20;
    constexpr std::size_t n_compared = 8;

    /** A fit stands for at least so many edges on each span, and for so many
     * in all. */
    constexpr std::size_t edges_per_span = 3, fewest_edges = 6;

    /** The share of the tolerance for a fit, whose error is only sampled. */
    constexpr double fit_share = 0.9;

    bool
    follow_chord(const Points &x,
                 const std::size_t first,
                 const std::size_t last,
                 const double distance)
    {
      const Point along = unit(x[last] - x[first]);
      const double length = norm(x[last] - x[first]);
      double reached = 0;
      for (std::size_t i = first + 1; i < last; ++i)
        {
          // A point that has turned back counts by the way that it has lost.
          reached = std::clamp(dot(x[i] - x[first], along), reached, length);
          if (norm(x[i] - x[first] - reached * along) > distance)
            return false;
        }
      return true;
    }

    /** The ends of chords, each as long as a search by doubling and halving
     * finds it. */
    Indices
    chord_ends(const Points &x, const double sag)
    {
      Indices ends{0};
      while (ends.back() + 1 < x.size())
        {
          const std::size_t first = ends.back();
          std::size_t good = first + 1, bad = x.size();
          while (good + 1 < bad)
            {
              const std::size_t trial =
                std::min(2 * good - first, (good + bad + 1) / 2);
              (follow_chord(x, first, trial, sag) ? good : bad) = trial;
            }
          ends.push_back(good);
        }
      return ends;
    }

    void
    add_corners(const Points &x, const double sag, Indices &cuts)
    {
      const Indices ends = chord_ends(x, sag);
      for (std::size_t k = 1; k + 1 < ends.size(); ++k)
        {
          const Point a = x[ends[k]] - x[ends[k - 1]],
                      b = x[ends[k + 1]] - x[ends[k]];
          if (std::abs(angle_between(a, b)) <=
              corner_factor * sag * (1 / norm(a) + 1 / norm(b)))
            continue;
          // A chord runs a little past a corner, which is the point that sticks
          // out most.
          const Point outwards = unit(a) - unit(b);
          cuts.push_back(
            std::max_element(x.begin() + (ends[k - 1] + ends[k] + 1) / 2,
                             x.begin() + (ends[k] + ends[k + 1] + 1) / 2,
                             [&](const Point p, const Point q) {
                               return dot(p - q, outwards) < 0;
                             }) -
            x.begin());
        }
    }

    void
    add_ends_of_lines(const Points &x, const double tolerance, Indices &cuts)
    {
      std::vector<double> way{0};
      for (std::size_t i = 1; i < x.size(); ++i)
        way.push_back(way.back() + norm(x[i] - x[i - 1]));
      for (std::size_t i = 0; i + 1 < x.size(); ++i)
        {
          const double before = i >= n_compared ? way[i] - way[i - n_compared] :
                                                  HUGE_VAL,
                       after = i + 1 + n_compared < x.size() ?
                                 way[i + 1 + n_compared] - way[i + 1] :
                                 HUGE_VAL;
          if (way[i + 1] - way[i] >
              long_ratio *
                std::max(tolerance, std::min(before, after) / n_compared))
            cuts.insert(cuts.end(), {i, i + 1});
        }
    }

    /** Ascending, with both ends. */
    Indices
    cuts_of(const Points &x, const double tolerance)
    {
      Indices cuts{0, x.size() - 1};
      add_corners(x, chord_tolerances * tolerance, cuts);
      add_ends_of_lines(x, tolerance, cuts);
      std::sort(cuts.begin(), cuts.end());
      cuts.erase(std::unique(cuts.begin(), cuts.end()), cuts.end());
      return cuts;
    }

    /** Noise lengthens the edges, so the parameter is the way along the chords.
     */
    Polyline
    parameterised(Points x, const double tolerance, const bool is_periodic)
    {
      const Indices ends = chord_ends(x, chord_tolerances * tolerance);
      std::vector<double> t(x.size());
      for (std::size_t k = 0; k + 1 < ends.size(); ++k)
        {
          const std::size_t first = ends[k], last = ends[k + 1];
          const Point chord = x[last] - x[first];
          t[last] = t[first] + norm(chord);
          for (std::size_t i = first + 1; i < last; ++i)
            t[i] = std::clamp(
              t[first] + dot(x[i] - x[first], unit(chord)), t[i - 1], t[last]);
        }
      return {std::move(x), std::move(t), is_periodic};
    }

    std::optional<Curve>
    fit_of(const Points &x, const double tolerance, const bool is_periodic)
    {
      const std::size_t n_edges = x.size() - 1;
      // A loop that small would shrink to a point.
      if (n_edges < fewest_edges ||
          (x.front() == x.back() &&
           box_around(x).size() < corner_factor * tolerance))
        return std::nullopt;
      if (x.front() != x.back() &&
          follow_chord(x, 0, n_edges, fit_share * tolerance))
        return line(x.front(), x.back());
      return fit_to_polyline(parameterised(x, tolerance, is_periodic),
                             fit_share * tolerance,
                             n_edges / edges_per_span);
    }

    /** A closed run from another start. */
    Points
    rotated(Points x, const std::size_t start)
    {
      x.pop_back();
      std::rotate(x.begin(), x.begin() + start, x.end());
      x.push_back(x.front());
      return x;
    }

    /** A search sees no corner at its own start, so it starts twice. */
    std::optional<std::size_t>
    any_cut(const Points &loop, const double tolerance)
    {
      const std::size_t n = loop.size() - 1;
      for (const std::size_t start : {std::size_t(0), n / 2})
        if (const Indices cuts = cuts_of(rotated(loop, start), tolerance);
            cuts.size() > 2)
          return (start + cuts[1]) % n;
      return std::nullopt;
    }
  } // namespace

  std::vector<SmoothedStretch>
  smoothed(const LineRun &run, const double tolerance)
  {
    const std::optional<std::size_t> start =
      run.is_closed ? any_cut(run.points, tolerance) : 0;
    if (!start)
      return {{0, run.points.size() - 1, fit_of(run.points, tolerance, true)}};

    const Points x = run.is_closed ? rotated(run.points, *start) : run.points;
    const Indices cuts = cuts_of(x, tolerance);
    std::vector<SmoothedStretch> stretches;
    for (std::size_t k = 0; k + 1 < cuts.size(); ++k)
      stretches.push_back(
        {*start + cuts[k],
         *start + cuts[k + 1],
         fit_of({x.begin() + cuts[k], x.begin() + cuts[k + 1] + 1},
                tolerance,
                false)});
    return stretches;
  }
} // namespace harmap
