#include "io/import/dense_lines.h"

#include "outline/joining.h"

namespace harmap::drawing
{
  namespace
  {
    /** A shorter run is a polygon, whatever the tolerance. */
    constexpr std::size_t fewest_lines = 24;

    /** So many corners make a map slow; advice must leave at most this share of
     * them. */
    constexpr std::size_t many_corners = 500;
    constexpr double share_left = 0.1;

    /** A run, and the curves that are its edges. */
    struct Run
    {
      LineRun line;
      std::vector<unsigned int> curves;
    };

    std::vector<Run>
    runs_of(const Network &network)
    {
      const auto stars = network.stars();
      const auto is_line = [&](const Step step) {
        return network.curves()[step.curve].curve.points.size() == 2;
      };
      std::vector<Run> runs;
      for (Walk chain : network.chains())
        {
          const bool is_loop =
            network.vertex(chain.front().tail()) ==
              network.vertex(chain.back().head()) &&
            stars[network.vertex(chain.front().tail())].size() == 2;
          if (is_loop)
            std::rotate(chain.begin(),
                        std::find_if_not(chain.begin(), chain.end(), is_line),
                        chain.end());
          for (auto first = chain.begin(); first != chain.end();)
            {
              const auto last = std::find_if_not(first, chain.end(), is_line);
              if (const std::size_t n = last - first; n >= fewest_lines)
                {
                  Run &run =
                    runs.emplace_back(Run{{{network.point(first->tail())},
                                           is_loop && n == chain.size()},
                                          {}});
                  for (auto step = first; step != last; ++step)
                    {
                      run.line.points.push_back(network.point(step->head()));
                      run.curves.push_back(step->curve);
                    }
                }
              first = std::find_if(last, chain.end(), is_line);
            }
        }
      return runs;
    }

    /** A curve for some lines. */
    struct Substitute
    {
      Curve fit;
      std::vector<unsigned int> lines;
    };

    /** Each takes the place of the first of its lines. The sources are the
     * places among the given curves. */
    Stretches
    substituted(const Stretches &given,
                const std::map<unsigned int, Substitute> &substitutes)
    {
      std::vector<bool> dropped(given.size());
      for (const auto &[place, substitute] : substitutes)
        for (const unsigned int c : substitute.lines)
          dropped[c] = true;
      Stretches curves;
      for (unsigned int c = 0; c < given.size(); ++c)
        if (const auto found = substitutes.find(c); found != substitutes.end())
          curves.push_back({found->second.fit, c});
        else if (!dropped[c])
          curves.push_back({given[c].curve, c});
      return curves;
    }
  } // namespace

  Stretches
  with_smooth_runs(const Network &network, const double size, Source &source)
  {
    const double tolerance = source.tolerance(size);
    std::map<unsigned int, Substitute> substitutes;
    std::vector<LineRun> runs;
    std::size_t n_left = 0;
    for (const Run &run : runs_of(network))
      {
        runs.push_back(run.line);
        n_left += run.curves.size();
        for (auto &[first, last, fit] : smoothed(run.line, tolerance))
          if (fit)
            {
              std::vector<unsigned int> lines;
              for (std::size_t i = first; i < last; ++i)
                lines.push_back(run.curves[i % run.curves.size()]);
              substitutes[*std::min_element(lines.begin(), lines.end())] = {
                std::move(*fit), lines};
            }
      }

    // In a narrow place the lines stay, where a spline would meet a neighbour.
    Stretches curves;
    for (std::size_t before = substitutes.size() + 1;
         substitutes.size() < before;)
      {
        before = substitutes.size();
        curves = substituted(network.curves(), substitutes);
        if (before > 0)
          for (const auto &[c, t] : meetings(curves, network.weld))
            substitutes.erase(curves[c].source);
      }
    for (Stretch &curve : curves)
      curve.source = network.curves()[curve.source].source;

    const std::size_t n_replaced =
      network.curves().size() - curves.size() + substitutes.size();
    if (n_replaced > 0)
      source.note(concat(n_replaced,
                         " short lines became ",
                         substitutes.size(),
                         " smooth curve(s), within Geometry/Tolerance."));
    advise_on_corners(n_left - n_replaced, runs, size, source);
    return curves;
  }

  void
  advise_on_corners(const std::size_t n_corners,
                    const std::vector<LineRun> &runs,
                    const double size,
                    Source &source)
  {
    if (n_corners < many_corners)
      return;
    const double own = source.tolerance(size);
    for (int exponent = -12; std::pow(10., exponent) <= max_tolerance;
         ++exponent)
      for (const int digit : {1, 2, 5})
        {
          const double share = digit * std::pow(10., exponent),
                       tolerance = Source(source.path, source.parameters, share)
                                     .tolerance(size);
          if (tolerance <= own * (1 + 1e-9) || share > max_tolerance)
            continue;
          std::size_t n_left = 0;
          for (const LineRun &run : runs)
            for (const auto &[first, last, fit] : smoothed(run, tolerance))
              n_left += fit ? fit->points.size() - 1 : last - first;
          if (n_left <= share_left * n_corners)
            return source.note(concat(n_corners,
                                      " small corners are kept, which makes "
                                      "the map large. Geometry/Tolerance = ",
                                      digit,
                                      'e',
                                      exponent,
                                      " would smooth them."));
        }
  }
} // namespace harmap::drawing
