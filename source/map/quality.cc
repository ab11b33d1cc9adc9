#include "map/quality.h"

#include "base/pack.h"
#include "geometry/arcs.h"
#include "spline/knot_vector.h"
#include "spline/quadrature.h"

#include <algorithm>
#include <limits>

namespace harmap
{
  namespace
  {
    constexpr double infinity = std::numeric_limits<double>::infinity();
    /** The equally spaced points along each side of a cell. */
    constexpr unsigned int n_samples = 7;
    /** With so many more Gauss points, the area of a cell that spans a quarter
     * circle is right to round-off. */
    constexpr unsigned int points_for_weights = 8;
    /** The lines of constant v that make one job. */
    constexpr unsigned int job_lines = 8 * Pack::width;

    /** A basis at the points of a rule on every span, with its parameter range
     * scaled to one. */
    struct Table
    {
      /** With closed, the rule includes both ends; a point that two spans share
       * then stands once, unless the derivative can jump there. */
      Table(const KnotVector &basis,
            const QuadratureRule &rule,
            const bool closed)
        : degree(basis.degree)
      {
        const double range = basis.back() - basis.front();
        for (const unsigned int k : spans(basis))
          {
            const double begin = basis.knots[k], h = basis.knots[k + 1] - begin;
            const bool shared =
              closed && !first.empty() && multiplicity(basis, begin) < degree;
            for (unsigned int q = shared ? 1 : 0; q < rule.points.size(); ++q)
              {
                add(basis_values(basis, k, begin + h * rule.points[q], 1),
                    range);
                weights.push_back(rule.weights[q] * h / range);
              }
          }
      }

      void
      add(const BasisValues &at, const double range)
      {
        first.push_back(at.first);
        double sum = 0;
        for (unsigned int i = 0; i <= degree; ++i)
          values.push_back(at.derivatives[0][i]);
        for (unsigned int i = 0; i < degree; ++i)
          slopes.push_back(sum -= range * at.derivatives[1][i]);
      }

      unsigned int degree;
      /** For each point: the first function that does not vanish, the degree +
       * 1 values, the weights of the degree differences of control points in
       * the derivative, and the quadrature weight. */
      std::vector<unsigned int> first;
      std::vector<double> values, slopes, weights;
    };

    using Grid = std::array<Table, 2>;

    /** A vector on several lines of constant v. */
    struct Vectors
    {
      Pack x = 0., y = 0.;

      void
      add(const Pack &weight, const Vectors &a)
      {
        x += weight * a.x;
        y += weight * a.y;
      }
    };

    /** Sums over v: the control vectors of x_u and x_v along one line. */
    void
    restrict_to_line(const Patch &patch,
                     const Table &v,
                     const std::size_t line,
                     const unsigned int lane,
                     std::vector<std::array<Vectors, 2>> &columns)
    {
      const std::size_t n = columns.size(), q = v.degree;
      const double *values = &v.values[line * (q + 1)],
                   *slopes = &v.slopes[line * q];
      for (std::size_t i = 0; i < n; ++i)
        {
          const Point *point = &patch.points[v.first[line] * n + i];
          const std::size_t next = i + 1 < n ? 1 : 0;
          Point du = values[0] * (point[next] - point[0]), dv;
          for (std::size_t j = 0; j < q; ++j, point += n)
            {
              du += values[j + 1] * (point[n + next] - point[n]);
              dv += slopes[j] * (point[n] - point[0]);
            }
          columns[i][0].x.set(lane, du.x);
          columns[i][0].y.set(lane, du.y);
          columns[i][1].x.set(lane, dv.x);
          columns[i][1].y.set(lane, dv.y);
        }
    }

    /** Calls visit(det J, |x_u|^2, |x_v|^2, weight) for a job's points. Spare
     * lanes repeat the last line with weight zero. */
    template <typename Visitor>
    void
    for_polynomial_points(const Patch &patch,
                          const Grid &grid,
                          const std::size_t first_line,
                          const Visitor &visit)
    {
      const auto &u = grid[0], &v = grid[1];
      const std::size_t p = u.degree,
                        end = std::min(first_line + job_lines, v.first.size());
      std::vector<std::array<Vectors, 2>> columns(patch.bases[0].n_functions());
      for (std::size_t line = first_line; line < end; line += Pack::width)
        {
          for (unsigned int lane = 0; lane < Pack::width; ++lane)
            restrict_to_line(
              patch, v, std::min(line + lane, end - 1), lane, columns);
          const Pack weight = by_lane([&](const unsigned int lane) {
            return line + lane < end ? v.weights[line + lane] : 0.;
          });
          for (std::size_t q = 0; q < u.first.size(); ++q)
            {
              const auto *column = &columns[u.first[q]];
              Vectors a, b;
              for (std::size_t i = 0; i < p; ++i)
                {
                  a.add(u.slopes[q * p + i], column[i][0]);
                  b.add(u.values[q * (p + 1) + i], column[i][1]);
                }
              b.add(u.values[q * (p + 1) + p], column[p][1]);
              visit(a.x * b.y - a.y * b.x,
                    a.x * a.x + a.y * a.y,
                    b.x * b.x + b.y * b.y,
                    u.weights[q] * weight);
            }
        }
    }

    /** The coefficients, along lines of constant v, of y = w (x - origin), of
     * y_v, and of (w, w_v). */
    void
    restrict_to_line(const WeightedPatch &nurbs,
                     const Table &v,
                     const std::size_t line,
                     const unsigned int lane,
                     std::vector<std::array<Vectors, 3>> &columns)
    {
      const std::size_t n = columns.size(), q = v.degree,
                        first = v.first[line] * n;
      const auto y = [&](const std::size_t c) {
        return nurbs.weights[c] *
               (nurbs.patch.points[c] - nurbs.patch.points[first]);
      };
      for (std::size_t i = 0; i < n; ++i)
        {
          std::array<Point, 3> sums;
          for (std::size_t j = 0, c = first + i; j <= q; ++j, c += n)
            {
              sums[0] += v.values[line * (q + 1) + j] * y(c);
              sums[2].x += v.values[line * (q + 1) + j] * nurbs.weights[c];
            }
          for (std::size_t j = 0, c = first + i; j < q; ++j, c += n)
            {
              sums[1] += v.slopes[line * q + j] * (y(c + n) - y(c));
              sums[2].y += v.slopes[line * q + j] *
                           (nurbs.weights[c + n] - nurbs.weights[c]);
            }
          for (unsigned int k = 0; k < sums.size(); ++k)
            {
              columns[i][k].x.set(lane, sums[k].x);
              columns[i][k].y.set(lane, sums[k].y);
            }
        }
    }

    /** The same for any patch. */
    template <typename Visitor>
    void
    for_points(const WeightedPatch &nurbs,
               const Grid &grid,
               const std::size_t first_line,
               const Visitor &visit)
    {
      if (nurbs.weights.empty())
        return for_polynomial_points(nurbs.patch, grid, first_line, visit);
      const auto &u = grid[0], &v = grid[1];
      const std::size_t p = u.degree,
                        end = std::min(first_line + job_lines, v.first.size());
      std::vector<std::array<Vectors, 3>> columns(
        nurbs.patch.bases[0].n_functions());
      for (std::size_t line = first_line; line < end; line += Pack::width)
        {
          for (unsigned int lane = 0; lane < Pack::width; ++lane)
            restrict_to_line(
              nurbs, v, std::min(line + lane, end - 1), lane, columns);
          const Pack weight = by_lane([&](const unsigned int lane) {
            return line + lane < end ? v.weights[line + lane] : 0.;
          });
          for (std::size_t q = 0; q < u.first.size(); ++q)
            {
              const auto *column = &columns[u.first[q]];
              Vectors y, a, b, w;
              Pack w_u = 0.;
              for (std::size_t i = 0; i <= p; ++i)
                {
                  y.add(u.values[q * (p + 1) + i], column[i][0]);
                  b.add(u.values[q * (p + 1) + i], column[i][1]);
                  w.add(u.values[q * (p + 1) + i], column[i][2]);
                }
              for (std::size_t i = 0; i < p; ++i)
                {
                  const Vectors &from = column[i][0], &to = column[i + 1][0];
                  a.add(u.slopes[q * p + i], {to.x - from.x, to.y - from.y});
                  w_u +=
                    u.slopes[q * p + i] * (column[i + 1][2].x - column[i][2].x);
                }
              // w x_u = y_u - y w_u / w, and likewise for v.
              const Pack inverse = 1. / w.x, square = inverse * inverse;
              a.add(-w_u * inverse, y);
              b.add(-w.y * inverse, y);
              visit(square * (a.x * b.y - a.y * b.x),
                    square * (a.x * a.x + a.y * a.y),
                    square * (b.x * b.x + b.y * b.y),
                    u.weights[q] * weight);
            }
        }
    }

    Pack
    smaller(const Pack &a, const Pack &b)
    {
      return where_positive(a - b, b, a);
    }

    double
    least_lane(const Pack &a)
    {
      return std::min({a[0], a[1], a[2], a[3]});
    }

    /** Keeps 0 / 0 at zero where a tangent vanishes. */
    constexpr double tiny = 1e-300;
    /** What a job yields: four integrals, or three minima. */
    using Figures = std::array<double, 4>;

    /** The integrals of det J, (det J)^2, the scaled Jacobian and tr G / det J.
     */
    Figures
    integrals(const WeightedPatch &patch,
              const Grid &grid,
              const std::size_t line)
    {
      Pack area = 0., squares = 0., scaled = 0., winslow = 0., least = 1.;
      for_points(
        patch,
        grid,
        line,
        [&](const Pack &det, const Pack &uu, const Pack &vv, const Pack &w) {
          area += w * det;
          squares += w * det * det;
          scaled += w * det / sqrt(uu * vv + tiny);
          winslow += w * (uu + vv) / det;
          least = smaller(least, det);
        });
      return {area.sum(),
              squares.sum(),
              scaled.sum(),
              least_lane(least) > 0 ? winslow.sum() : infinity};
    }

    /** The minima of det J, -det J and the scaled Jacobian. */
    Figures
    minima(const WeightedPatch &patch, const Grid &grid, const std::size_t line)
    {
      Pack least = infinity, negated = infinity, signed_square = 1.;
      for_points(
        patch,
        grid,
        line,
        [&](const Pack &det, const Pack &uu, const Pack &vv, const Pack &) {
          least = smaller(least, det);
          negated = smaller(negated, -det);
          signed_square =
            smaller(signed_square,
                    det * where_positive(det, det, -det) / (uu * vv + tiny));
        });
      const double square = least_lane(signed_square);
      return {least_lane(least),
              least_lane(negated),
              std::copysign(std::sqrt(std::abs(square)), square)};
    }

    struct Job
    {
      unsigned int patch;
      bool samples;
      std::size_t first_line;
    };

    Grid
    make_grid(const WeightedPatch &nurbs, const bool samples)
    {
      const unsigned int extra = nurbs.is_rational() ? points_for_weights : 0;
      QuadratureRule even{{}, std::vector<double>(n_samples)};
      for (unsigned int i = 0; i < n_samples; ++i)
        even.points.push_back(i / (n_samples - 1.));
      const auto table = [&](const KnotVector &basis) {
        return Table(basis,
                     samples ? even : gauss_rule(basis.degree + 2 + extra),
                     samples);
      };
      return {table(nurbs.patch.bases[0]), table(nurbs.patch.bases[1])};
    }

    /** Adds up in a fixed order, so that threads and ranks change no digit. */
    Quality
    combine(const std::vector<Job> &jobs,
            const std::vector<double> &figures,
            const std::size_t n_patches)
    {
      Quality quality;
      quality.min_scaled_jacobian = 1;
      quality.min_det = infinity;
      quality.max_det = -infinity;
      for (std::size_t i = 0; i < jobs.size(); ++i)
        {
          const double *f = &figures[i * std::tuple_size_v<Figures>];
          if (jobs[i].samples)
            {
              quality.min_det = std::min(quality.min_det, f[0]);
              quality.max_det = std::max(quality.max_det, -f[1]);
              quality.min_scaled_jacobian =
                std::min(quality.min_scaled_jacobian, f[2]);
            }
          else
            {
              quality.area += f[0];
              quality.area_functional += f[1];
              quality.mean_scaled_jacobian += f[2] / n_patches;
              quality.winslow_per_patch += f[3] / (2 * n_patches);
            }
        }
      if (!std::isfinite(quality.area))
        quality.min_scaled_jacobian = -1;
      return quality;
    }
  } // namespace

  Quality
  measure_quality(const WeightedPatches &patches, const Ranks &ranks)
  {
    std::vector<std::array<Grid, 2>> grids;
    std::vector<Job> jobs;
    for (unsigned int k = 0; k < patches.size(); ++k)
      {
        grids.push_back(
          {make_grid(patches[k], false), make_grid(patches[k], true)});
        const auto n_lines = [&](const bool samples) {
          return grids[k][samples][1].first.size();
        };
        // The two kinds alternate, which evens out the ranks' shares.
        for (std::size_t line = 0;
             line < std::max(n_lines(false), n_lines(true));
             line += job_lines)
          for (const bool samples : {false, true})
            if (line < n_lines(samples))
              jobs.push_back({k, samples, line});
      }

    std::vector<double> figures(jobs.size() * std::tuple_size_v<Figures>);
    ranks.share(jobs.size(), [&](const std::size_t i) {
      const Job &job = jobs[i];
      const Grid &grid = grids[job.patch][job.samples];
      vectorised([&] {
        const Figures f = job.samples ?
                            minima(patches[job.patch], grid, job.first_line) :
                            integrals(patches[job.patch], grid, job.first_line);
        std::copy(f.begin(), f.end(), &figures[i * f.size()]);
      });
    });
    ranks.sum(figures);
    return combine(jobs, figures, patches.size());
  }

  Quality
  measure_quality(const Map &map)
  {
    return measure_quality(map, Ranks());
  }

  std::vector<double>
  material_areas(const Map &map)
  {
    const Map::Features &features = map.features();
    std::vector<double> areas(features.material_names.size());
    for (std::size_t k = 0; k < features.materials.size(); ++k)
      for (unsigned int side = 0; side < 4; ++side)
        areas[features.materials[k]] +=
          (runs_counter_clockwise(side) ? 1 : -1) *
          swept_area(side_curve(weighted_patch(map, k), side),
                     map.patches()[k].points[0]);
    return areas;
  }
} // namespace harmap
