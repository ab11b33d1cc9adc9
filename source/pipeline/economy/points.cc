#include "pipeline/economy/points.h"

#include "pipeline/barrier.h"
#include "space/sliding_boundary.h"
#include "spline/patch.h"

#include <algorithm>
#include <map>

namespace harmap
{
  namespace
  {
    /** The angles' barrier sets in under this scaled Jacobian, or under this
     * share of what a corner allows. */
    constexpr double least_sine = 0.73, share_of_forced_sine = 0.93;

    /** The edges' barrier sets in under this share of the mean edge in a row of
     * cells. Where the outline forces shorter ones, it pushes as it does at the
     * second share. */
    constexpr double share_of_mean_edge = 0.15, share_of_own_edge = 0.8;

    /** That of long edges sets in at this share of the longest. */
    constexpr double share_of_longest_edge = 0.93;

    /** Keeps a step along the outline to a part of a span, within which the fit
     * changes smoothly. */
    constexpr double friction = 5;

    /** A sketch's boundary may stray by this share of a span. */
    constexpr double loose_fit = 0.01;

    /** The energy of a span that just meets the tolerance is that of a third of
     * a row of some thirty control points. */
    constexpr double price_of_misfit = 50;

    /** A span far from the outline needs knots, and is not forced much closer
     * than this share of its distance. */
    constexpr double forced_closer = 0.2;

    /** Where the outline forces more knots than the aim needs, the error is
     * scaled up to this mean on a cell. Else the barriers alone would shape the
     * map. */
    constexpr double least_mean_error = 0.6;

    constexpr double steps_per_doubling = 32;

    /** Between fewer quadrature points in a span, a knot line can turn unseen.
     */
    constexpr unsigned int fewest_points = 5;

    /** A cell is poor under this share of the scaled Jacobian at which the
     * barrier sets in. */
    constexpr double poor_share = 0.75;

    /** One span can follow a knot line whose two halves differ by this share of
     * the shorter. */
    constexpr double change_in_a_span = 0.8;

    /** For each patch, the best scaled Jacobian that the outline's angles allow
     * at its corners. */
    std::vector<double>
    forced_quality(const Topology &topology, const std::vector<Patch> &patches)
    {
      struct Fan
      {
        double angle = 0;
        std::vector<unsigned int> patches;
        bool at_boundary = false;
      };

      std::map<unsigned int, Fan> fans;
      for (unsigned int patch = 0; patch < patches.size(); ++patch)
        for (unsigned int c = 0; c < 4; ++c)
          {
            const unsigned int u = c == 1 || c == 2 ? 1 : 0, v = c / 2;
            const PatchPoint corner = evaluate(patches[patch], Point(u, v));
            Fan &fan = fans[topology.corners(patch)[c]];
            fan.angle +=
              std::atan2(cross(corner.du, corner.dv),
                         (u == v ? 1 : -1) * dot(corner.du, corner.dv));
            fan.patches.push_back(patch);
            fan.at_boundary |= topology.side(patch, u).at_boundary() ||
                               topology.side(patch, 2 + v).at_boundary();
          }
      std::vector<double> forced(patches.size(), 1.);
      for (const auto &[vertex, fan] : fans)
        for (const unsigned int patch : fan.patches)
          if (fan.at_boundary)
            forced[patch] = std::clamp(std::sin(fan.angle / fan.patches.size()),
                                       std::min(1e-12, forced[patch]),
                                       forced[patch]);
      return forced;
    }

    std::vector<CellAim>
    bounded_aims(const Solution &solution,
                 const std::vector<Cell> &cells,
                 const KnotPlan *plan)
    {
      const Space &space = solution.space;
      const std::vector<double> forced =
        forced_quality(space.topology(), space.patches(solution.x));

      struct Mean
      {
        double sum = 0, count = 0;
      };

      std::vector<std::vector<Mean>> means;
      for (const KnotVector &chain : space.chains())
        means.emplace_back(spans(chain).size());
      for (const Cell &cell : cells)
        for (unsigned int d = 0; d < 2; ++d)
          for (const double edge : cell.shape.edges[d])
            {
              means[cell.chains[d]][cell.spans[d]].sum += edge;
              ++means[cell.chains[d]][cell.spans[d]].count;
            }

      double error = plan != nullptr ? plan->error : 0;
      if (plan == nullptr)
        for (const std::vector<Load> &chain : loads_of(solution, cells, {}))
          for (const Load &load : chain)
            error += load.error;
      const double emphasis = on_log_scale(
        std::max(1.,
                 least_mean_error *
                   (plan != nullptr ? plan->n_cells : cells.size()) / error),
        steps_per_doubling);

      std::vector<CellAim> aims = aims_of(cells);
      const std::vector<double> sines = poorest_sines(space, solution.x, aims);
      for (std::size_t k = 0; k < cells.size(); ++k)
        {
          const Cell &cell = cells[k];
          CellAim &aim = aims[k];
          // Beside a sharp corner, each cell is held near what it has reached.
          aim.least_sine = std::min(
            least_sine,
            on_log_scale(
              std::max(share_of_forced_sine * forced[cell.patch], sines[k]),
              steps_per_doubling));
          for (unsigned int d = 0; d < 2; ++d)
            {
              const unsigned int chain = cell.chains[d], span = cell.spans[d];
              aim.least_edges[d] =
                std::min(share_of_mean_edge * means[chain][span].sum /
                           means[chain][span].count,
                         share_of_own_edge * std::min(cell.shape.edges[d][0],
                                                      cell.shape.edges[d][1]));
              aim.least_edges[d] =
                on_log_scale(aim.least_edges[d], steps_per_doubling);
              aim.weights[d] = emphasis;
              aim.longest_edges[d] *= share_of_longest_edge;
              if (plan != nullptr)
                {
                  aim.longest_edges[d] = HUGE_VAL;
                  aim.weights[d] *= plan->error_factors[chain][span];
                  aim.firmness *= std::max(1., plan->parts[chain][span]);
                }
            }
        }
      return aims;
    }

    SlidingBoundary::SpanValues
    stiffness(const Task &task,
              const Solution &solution,
              const bool is_loose,
              const double firmness)
    {
      const double tolerance = task.outline.tolerance() * task.outline.size();
      SlidingBoundary::SpanValues values = misfits(task, solution);
      for (std::size_t r = 0; r < values.size(); ++r)
        {
          const Rail &rail = solution.rails[r];
          const std::vector<double> lines = breaks(
            solution.space.bases(rail.patch)[direction_along(rail.side)]);
          for (std::size_t k = 0; k < values[r].size(); ++k)
            {
              const double distance = tolerance * values[r][k],
                           length = std::abs(rail.position_at(lines[k + 1]) -
                                             rail.position_at(lines[k]));
              values[r][k] =
                firmness * price_of_misfit /
                std::pow(is_loose ?
                           std::max(loose_fit * length, distance) :
                           std::max(tolerance, forced_closer * distance),
                         2);
            }
        }
      return values;
    }
  } // namespace

  void
  move_points(Task &task,
              Solution &solution,
              const std::vector<Cell> &cells,
              const Stopping &stopping,
              const KnotPlan *plan,
              const double firmness)
  {
    const Space &space = solution.space;
    solution.stage = Stage::estimate;
    solution.non_divergence.reset();
    solution.converged = task.stage(solution.stage, space, [&] {
      solution.equation = {nullptr, solution.reference};
      solution.equation.lines = bounded_estimate(
        space.degree(),
        bounded_aims(solution, cells, plan),
        std::max(fewest_points, space.degree() + (plan ? 3 : 2)));
      std::optional<SlidingBoundary> sliding;
      if (!solution.rails.empty())
        sliding.emplace(space,
                        solution.rails,
                        solution.x,
                        stiffness(task, solution, plan != nullptr, firmness),
                        plan != nullptr ? 0 : firmness * friction);
      const Outcome outcome = minimise(
        *task.problem(
          space,
          solution.equation,
          {sliding ? sliding->pinned() : space.on_boundary(), solution.x},
          sliding ? &*sliding : nullptr),
        solution.x,
        stopping);
      if (sliding)
        {
          sliding->settle(solution.x);
          solution.rails = sliding->settled_rails();
        }
      return outcome;
    });
  }

  Misfits
  misfits(const Task &task, const Solution &solution)
  {
    const std::vector<Patch> patches = solution.space.patches(solution.x);
    Misfits result(solution.rails.size());
    parallel_for(result.size(), [&](const std::size_t r) {
      const Rail &rail = solution.rails[r];
      result[r] = distances(rail, side_curve(patches[rail.patch], rail.side));
      for (double &misfit : result[r])
        misfit /= task.outline.tolerance() * task.outline.size();
    });
    return result;
  }

  bool
  add_angle_loads(const Solution &solution,
                  const std::vector<Cell> &cells,
                  const bool mends,
                  Loads &loads)
  {
    const Space &space = solution.space;
    const std::vector<double> forced = forced_quality(
                                space.topology(), space.patches(solution.x)),
                              sines = mends ? poorest_sines(space,
                                                            solution.x,
                                                            aims_of(cells)) :
                                              std::vector(cells.size(), 1.);
    bool has_poor_cells = false;
    for (std::size_t k = 0; k < cells.size(); ++k)
      {
        const Cell &cell = cells[k];
        const bool is_poor =
          sines[k] <
          poor_share *
            std::min(least_sine, forced[cell.patch] * share_of_forced_sine);
        has_poor_cells = has_poor_cells || is_poor;
        for (unsigned int d = 0; d < 2; ++d)
          for (const unsigned int edge : {0, 2})
            {
              const std::array<Point, 9> &x = cell.shape.points;
              const unsigned int step = d == 0 ? 1 : 3,
                                 first = edge * (4 - step);
              const Point a = x[first + step] - x[first],
                          b = x[first + 2 * step] - x[first + step];
              double &parts = loads[cell.chains[d]][cell.spans[d]].least_parts;
              parts = std::max(
                parts,
                is_poor ? 2 :
                          std::min(1.,
                                   on_log_scale(norm(b - a) /
                                                  (change_in_a_span *
                                                   std::min(norm(a), norm(b))),
                                                steps_per_doubling)));
            }
      }
    return has_poor_cells;
  }
} // namespace harmap
