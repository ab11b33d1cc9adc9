#include "io/picture/patch_grid.h"

#include "io/patch_samples.h"

#include <numeric>
#include <unordered_map>

namespace harmap
{
  namespace
  {
    /** In pixels. */
    constexpr double sample_step = 3, least_line_spacing = 3;
    constexpr double most_samples = 1500;

    /** The knots around all cells whose control points may reach the window. */
    std::array<std::vector<double>, 2>
    visible_knots(const Patch &patch, const Box &window)
    {
      const auto &[u, v] = patch.bases;
      const std::vector<unsigned int> columns = spans(u);
      Box range;
      for (const unsigned int l : spans(v))
        for (const unsigned int k : columns)
          {
            Box hull;
            for (unsigned int j = l - v.degree; j <= l; ++j)
              for (unsigned int i = k - u.degree; i <= k; ++i)
                hull.add(patch.points[j * u.n_functions() + i]);
            if (hull.meets(window))
              {
                range.add(Point(u.knots[k], v.knots[l]));
                range.add(Point(u.knots[k + 1], v.knots[l + 1]));
              }
          }
      std::array<std::vector<double>, 2> knots;
      for (unsigned int d = 0; d < 2; ++d)
        for (const double knot : breaks(patch.bases[d]))
          if (range.low[d] <= knot && knot <= range.high[d])
            knots[d].push_back(knot);
      return knots;
    }

    /** The mean and the largest width in pixels of each span of a direction,
     * over a few lines. */
    std::array<std::vector<double>, 2>
    span_widths(const WeightedPatch &nurbs,
                const std::array<std::vector<double>, 2> &knots,
                const unsigned int d,
                const Canvas &canvas)
    {
      constexpr unsigned int steps = 4, n_lines = 9;
      const std::size_t n = knots[d].size() - 1;
      std::array<std::vector<double>, 2> grid;
      grid[d] = subdivided(knots[d], 0, n, steps);
      grid[1 - d] = subdivided(
        {knots[1 - d].front(), knots[1 - d].back()}, 0, 1, n_lines - 1);
      std::vector<Point> points(grid[0].size() * grid[1].size());
      sample_patch(nurbs,
                   grid[0],
                   grid[1],
                   [&](const std::size_t i, const Sample &sample) {
                     points[i] = canvas.pixel(sample.point);
                   });

      const std::size_t along = d == 0 ? 1 : grid[0].size(),
                        across = d == 0 ? grid[0].size() : 1;
      std::vector<double> mean(n), largest(n);
      for (std::size_t k = 0; k < n; ++k)
        for (unsigned int l = 0; l < n_lines; ++l)
          {
            double width = 0;
            for (std::size_t i = k * steps; i < (k + 1) * steps; ++i)
              width += norm(points[l * across + (i + 1) * along] -
                            points[l * across + i * along]);
            mean[k] += width / n_lines;
            largest[k] = std::max(largest[k], width);
          }
      return {mean, largest};
    }
  } // namespace

  PatchGrid::PatchGrid(const WeightedPatch &nurbs, const Canvas &canvas)
  {
    const Patch &patch = nurbs.patch;
    const auto knots = visible_knots(patch, canvas.window);
    if (knots[0].empty() ||
        !std::all_of(
          patch.points.begin(), patch.points.end(), [&](const Point p) {
            return std::isfinite(norm(canvas.pixel(p)));
          }))
      return;
    for (unsigned int d = 0; d < 2; ++d)
      {
        const auto [mean, largest] = span_widths(nurbs, knots, d, canvas);
        axes[d] = plan_axis(knots[d], mean, largest);
      }
    pixels.resize(axes[0].parameters.size() * axes[1].parameters.size());
    quality.resize(pixels.size());
    sample_patch(nurbs,
                 axes[0].parameters,
                 axes[1].parameters,
                 [&](const std::size_t i, const Sample &sample) {
                   pixels[i] = canvas.pixel(sample.point);
                   quality[i] = sample.scaled_jacobian();
                 });
  }

  void
  PatchGrid::show(const std::function<double(Point)> &figure)
  {
    const std::vector<double> &us = axes[0].parameters,
                              &vs = axes[1].parameters;
    for (std::size_t i = 0; i < quality.size(); ++i)
      quality[i] = figure({us[i % us.size()], vs[i / us.size()]});
  }

  PatchGrid::Axis
  PatchGrid::plan_axis(const std::vector<double> &knots,
                       const std::vector<double> &mean_widths,
                       const std::vector<double> &largest_widths)
  {
    const std::size_t n = mean_widths.size();
    std::vector<double> position(n + 1);
    std::partial_sum(
      mean_widths.begin(), mean_widths.end(), position.begin() + 1);
    const double length = std::accumulate(
                   largest_widths.begin(), largest_widths.end(), 0.),
                 step = std::max(std::clamp(length / 8, 0.5, sample_step),
                                 length / most_samples);

    Axis axis;
    double since_sample = HUGE_VAL;
    for (std::size_t k = 0; k < n; ++k)
      {
        // Where lines crowd, every second one goes, then every second again.
        const std::size_t stride = k & ~(k - 1);
        const bool is_drawn =
          k > 0 && position[k] - position[k - stride] >= least_line_spacing &&
          position[std::min(k + stride, n)] - position[k] >=
            least_line_spacing / 2;
        if (is_drawn)
          axis.knot_lines.push_back(axis.parameters.size());
        if (is_drawn || since_sample + largest_widths[k] > step)
          {
            const std::vector<double> inner = subdivided(
              knots,
              k,
              k + 1,
              1 + static_cast<unsigned int>(largest_widths[k] / step));
            axis.parameters.insert(
              axis.parameters.end(), inner.begin(), inner.end() - 1);
            since_sample = 0;
          }
        since_sample += largest_widths[k];
      }
    axis.parameters.push_back(knots.back());
    return axis;
  }

  Polyline
  PatchGrid::line(const unsigned int direction, const std::size_t index) const
  {
    const std::size_t n = axes[0].parameters.size();
    Polyline points(axes[1 - direction].parameters.size());
    for (std::size_t i = 0; i < points.size(); ++i)
      points[i] = pixels[direction == 0 ? i * n + index : index * n + i];
    return points;
  }

  Polyline
  PatchGrid::side(const unsigned int side) const
  {
    const std::vector<double> &parameters = axes[side / 2].parameters;
    const std::size_t index = side % 2 * (parameters.size() - 1);
    return parameters[index] == side % 2 ? line(side / 2, index) : Polyline();
  }

  std::vector<Polyline>
  PatchGrid::knot_lines() const
  {
    std::vector<Polyline> lines;
    for (unsigned int d = 0; d < 2; ++d)
      for (const std::size_t index : axes[d].knot_lines)
        lines.push_back(line(d, index));
    return lines;
  }

  std::vector<Polyline>
  PatchGrid::contours(const double level) const
  {
    // Marching squares, on the grid with a rim of nodes that are above every
    // level and lie on the sides.
    const std::size_t m = axes[0].parameters.size(),
                      n = axes[1].parameters.size(), width = m + 2;
    const auto sample = [&](const std::size_t node) {
      return (std::clamp<std::size_t>(node / width, 1, n) - 1) * m +
             std::clamp<std::size_t>(node % width, 1, m) - 1;
    };
    std::vector<char> is_below(width * (n + 2));
    for (std::size_t j = 0; j < n; ++j)
      for (std::size_t i = 0; i < m; ++i)
        is_below[(j + 1) * width + i + 1] = quality[j * m + i] < level;

    // Edge 2 a leads from node a along u, and edge 2 a + 1 along v.
    std::unordered_map<std::size_t, std::size_t> next_edge;
    for (std::size_t a = 0; a + width + 1 < is_below.size(); ++a)
      {
        const std::array<std::size_t, 4> corners{
          a, a + 1, a + width + 1, a + width},
          edges{2 * a, 2 * a + 3, 2 * (a + width), 2 * a + 1};
        for (unsigned int c = 0; c < 4; ++c)
          if (is_below[corners[c]] && !is_below[corners[(c + 1) % 4]])
            {
              unsigned int back = c + 1;
              while (!is_below[corners[(back + 1) % 4]])
                ++back;
              next_edge[edges[c]] = edges[back % 4];
            }
      }

    const auto crossing = [&](const std::size_t edge) {
      const std::size_t a = sample(edge / 2),
                        b = sample(edge / 2 + (edge % 2 == 0 ? 1 : width));
      const double t =
        a == b ? 0 : (level - quality[a]) / (quality[b] - quality[a]);
      return pixels[a] + t * (pixels[b] - pixels[a]);
    };
    std::vector<Polyline> loops;
    while (!next_edge.empty())
      {
        Polyline &loop = loops.emplace_back();
        for (auto link = next_edge.begin(); link != next_edge.end();)
          {
            const auto [edge, next] = *link;
            loop.push_back(crossing(edge));
            next_edge.erase(link);
            link = next_edge.find(next);
          }
      }
    return loops;
  }
} // namespace harmap
