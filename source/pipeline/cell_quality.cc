#include "pipeline/cell_quality.h"

#include "pipeline/barrier.h"
#include "space/tensor/tensor_assembler.h"
#include "spline/patch.h"

#include <algorithm>
#include <map>

namespace harmap
{
  namespace
  {
    /** Cells better than this are left to the smoothing terms. */
    constexpr double good_enough = 0.85;

    /** The size that a round gives to its term (level S)^power at the worst
     * point. */
    constexpr double urgency = 300;

    /** Under this, a forced scaled Jacobian marks a tip where pushing only
     * bends the cells. */
    constexpr double sharp_tip = 0.25;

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
            forced[patch] = std::min(
              forced[patch],
              on_log_scale(
                std::max(std::sin(fan.angle / fan.patches.size()), 1e-12), 64));
      return forced;
    }

    /**
     * Aims above the least scaled Jacobian of the whole map, leaving aside what
     * the boundary forces. The aim is rounded, so that the result does not
     * depend on how far earlier rounds have converged.
     */
    std::vector<Distortion::Angles>
    aims(const Solution &solution, const unsigned int power)
    {
      const Space &space = solution.space;
      const std::vector<double> least = least_scaled_jacobians(solution, 0);
      const std::vector<double> forced =
        forced_quality(space.topology(), space.patches(solution.x));
      double worst = 1;
      for (unsigned int patch = 0; patch < forced.size(); ++patch)
        if (least[patch] < 0.95 * forced[patch] && forced[patch] > sharp_tip)
          worst = std::min(worst, least[patch]);
      const double level = std::min(good_enough,
                                    std::pow(urgency, 1. / power) *
                                      on_log_scale(std::max(worst, 1e-6), 12));
      std::vector<Distortion::Angles> result;
      result.reserve(forced.size());
      for (const double limit : forced)
        result.push_back(
          {std::min(1., 4 * limit * limit),
           std::min(level, (limit > sharp_tip ? 1.1 : 0.95) * limit)});
      return result;
    }

    /** Whether some patch has far worse angles between its quadrature points
     * than at them. */
    bool
    dips(const Solution &solution, const unsigned int extra_points)
    {
      const std::vector<double> at = least_scaled_jacobians(solution,
                                                            extra_points),
                                between = least_scaled_jacobians(
                                  solution, extra_points + 5);
      for (std::size_t patch = 0; patch < at.size(); ++patch)
        if (between[patch] < 0.8 * std::min(at[patch], 0.6))
          return true;
      return false;
    }

    /** One round. It is repeated with more quadrature points if it loses the
     * certificate, or if a late round dips, and undone if none gives a
     * certificate. */
    bool
    improve(Task &task,
            Solution &solution,
            const unsigned int power,
            const Stopping &stopping)
    {
      const auto form = distortion_form(
        {solution.rectangles, 0, 0.1, aims(solution, power), power});
      std::optional<Solution> valid;
      for (const unsigned int extra_points : {0, 4, 12})
        {
          if (extra_points > 4 && !valid)
            break;
          Solution better = solution;
          better.converged = false;
          solve(task,
                better,
                Stage::quality,
                on_closed_cells(form, solution.space, extra_points),
                stopping);
          better.certificate =
            certify(better.space.patches(better.x), task.ranks);
          if (!better.is_valid())
            continue;
          valid = std::move(better);
          if (power < 16 || !dips(*valid, extra_points))
            break;
        }
      if (valid)
        solution = std::move(*valid);
      return valid.has_value();
    }
  } // namespace

  std::vector<double>
  least_scaled_jacobians(const Solution &solution,
                         const unsigned int extra_points)
  {
    const Space &space = solution.space;
    return TensorAssembler(
             space,
             space,
             on_closed_cells(scaled_jacobian_gauge(), space, extra_points))
      .least_densities(solution.x);
  }

  Expected<Solution>
  rough_in_quality(Task &task, Solution solution)
  {
    for (const unsigned int power : {4, 8})
      if (!improve(
            task, solution, power, {1e-5, 12, 0.3 / solution.space.n_cells()}))
        break;
    solution.converged = false;
    return solution;
  }

  Expected<Solution>
  finish_quality(Task &task, Solution solution)
  {
    improve(task, solution, 16, {1e-5, 20, 0.01 / solution.space.n_cells()});
    solution.converged = false;
    improve(task, solution, 32, task.stopping());
    // On finer knots the stage is slow, and seldom raises the worst cell.
    solution.n_bisections = task.nested_levels();
    return solution;
  }
} // namespace harmap
