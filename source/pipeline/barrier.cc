#include "pipeline/barrier.h"

#include "forms/regularisation.h"
#include "space/boundary.h"
#include "space/tensor/tensor_assembler.h"
#include "spline/curve.h"
#include "spline/patch.h"

#include <algorithm>

namespace harmap
{
  namespace
  {
    /** Enough to keep cells from vanishing, and too little to shear them. */
    constexpr double size_weight = 0.1;

    /** Bounds on the work: rounds of knot insertion, those among them that fail
     * to untangle, the Newton steps of one, and its values of epsilon without
     * progress. A trial gets a quarter of the steps. */
    constexpr unsigned int most_rounds = 6, most_failures = 3, most_steps = 120,
                           most_idle = 8;

    /** The least det T has made progress if it rises by a tenth. */
    constexpr double progress = 0.9;

    /** R(least det T) falls at least to this share with each epsilon. */
    constexpr double slowest_fall = 0.4;

    /** A few steps for each epsilon; a valid map, which starts the next stage,
     * gets more. */
    constexpr Stopping while_folded{1e-6, 3, 0.02}, once_valid{1e-6, 8, 0.02};

    /** Side lengths are rounded to about a percent. */
    constexpr double steps_per_doubling = 64;

    /** Large enough to let the deepest fold, up to det T = -2, move. */
    double
    first_epsilon(const double least_det)
    {
      return least_det > 0 ? 0 : 0.01 + 0.2 * std::min(-least_det, 2.);
    }

    /** A piecewise linear stretch of [0, 1] that is halfway to making all spans
     * equal. */
    std::vector<double>
    evened(const std::vector<double> &lines)
    {
      std::vector<double> result;
      for (std::size_t k = 0; k < lines.size(); ++k)
        result.push_back((lines[k] + k / (lines.size() - 1.)) / 2);
      return result;
    }

    Patch
    weighting(const std::array<KnotVector, 2> &bases)
    {
      Patch patch;
      std::array<std::vector<double>, 2> lines;
      for (unsigned int d = 0; d < 2; ++d)
        {
          lines[d] = breaks(bases[d]);
          patch.bases[d] = with_knots({1, {0, 1}}, lines[d]);
          lines[d] = evened(lines[d]);
        }
      for (const double v : lines[1])
        for (const double u : lines[0])
          patch.points.emplace_back(u, v);
      return patch;
    }

    double
    regularised(const double d, const double epsilon)
    {
      return harmap::regularised(Pack(d), epsilon)[0];
    }
  } // namespace

  std::vector<Rectangle>
  target_rectangles(const Solution &solution)
  {
    std::vector<Rectangle> rectangles;
    for (const Patch &patch : solution.space.patches(solution.x))
      {
        Rectangle &rectangle = rectangles.emplace_back();
        for (unsigned int side = 0; side < 4; ++side)
          rectangle.sides[side] = on_log_scale(
            arc_length(side_curve(patch, side), 0, 1), steps_per_doubling);
      }
    return rectangles;
  }

  Equation
  on_closed_cells(std::shared_ptr<const Form> form,
                  const Space &space,
                  const unsigned int extra_points)
  {
    std::vector<Patch> weights;
    for (unsigned int patch = 0; patch < space.n_patches(); ++patch)
      weights.push_back(weighting(space.bases(patch)));
    return {std::move(form),
            shared(std::move(weights)),
            {},
            lobatto_rule(space.degree() + 3 + extra_points)};
  }

  // The schedule is that of Garanzha et al., "Foldover-free maps in 50 lines of
  // code" (2021): R(least det) falls by the share of the energy last gained.
  bool
  untangle(Task &task,
           Solution &solution,
           const std::vector<Rectangle> &rectangles,
           const unsigned int extra_points,
           const bool is_trial)
  {
    const Space &space = solution.space;
    const Constraints boundary = boundary_of(task, solution);
    impose(boundary, solution.x);
    Equation equation =
      on_closed_cells(determinant_gauge(rectangles), space, extra_points);
    const TensorAssembler gauge(space, space, equation);
    const auto least_det = [&] {
      const std::vector<double> least = gauge.least_densities(solution.x);
      return *std::min_element(least.begin(), least.end());
    };

    solution.stage = Stage::barrier;
    solution.converged = false;
    solution.non_divergence.reset();
    return task.stage(solution.stage, space, [&] {
      Outcome outcome;
      double least = least_det(), epsilon = first_epsilon(least);
      double best = -HUGE_VAL;
      for (unsigned int idle = 0;
           outcome.iterations < most_steps / (is_trial ? 4 : 1) &&
           idle < most_idle;)
        {
          equation.form = distortion_form({rectangles, epsilon, size_weight});
          solution.equation = equation;
          const auto problem = task.problem(space, equation, boundary);
          const double before = problem->energy(solution.x);
          outcome.iterations += std::max(
            1U,
            minimise(
              *problem, solution.x, epsilon > 0 ? while_folded : once_valid)
              .iterations);
          outcome.converged = epsilon == 0;
          least = least_det();
          if (outcome.converged || !std::isfinite(least))
            break;
          idle = least > 0 || least > progress * best ? 0 : idle + 1;
          best = idle == 0 ? least : best;
          const double aim =
            std::min(problem->energy(solution.x) / before, slowest_fall) *
            regularised(least, epsilon);
          epsilon = least > 0 ? 0 : std::sqrt(aim * (aim - least));
        }
      return outcome;
    });
  }

  std::size_t
  growth_limit(const Space &space)
  {
    return 3 * std::size_t(space.n_dofs()) + 1000;
  }

  bool
  make_valid(Task &task, Solution &solution, const bool is_trial)
  {
    const std::size_t most_dofs = growth_limit(solution.space);
    unsigned int n_failures = 0;
    for (unsigned int round = 0;; ++round)
      {
        n_failures += untangle(task,
                               solution,
                               solution.rectangles,
                               round - n_failures > 1 ? 2 : 0,
                               is_trial) ?
                        0 :
                        1;
        if (certify(task, solution))
          return true;
        if (round == most_rounds ||
            n_failures == (is_trial ? 1 : most_failures) ||
            !insert_knots_at_faults(solution, most_dofs))
          return false;
      }
  }
} // namespace harmap
