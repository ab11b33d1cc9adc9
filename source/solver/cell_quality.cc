#include "solver/cell_quality.h"

#include "solver/barrier.h"
#include "space/tensor/tensor_assembler.h"
#include "spline/patch.h"

#include <algorithm>

namespace harmap
{
  namespace
  {
    /** Cells this good are left to the smoothing terms. */
    constexpr double good_enough = 0.8;

    /** The scaled Jacobian that the boundary forces on a patch, at its corners
     * between two boundary sides. */
    double
    forced_quality(const Topology &topology,
                   const unsigned int index,
                   const Patch &patch)
    {
      double least = 1;
      for (unsigned int u = 0; u < 2; ++u)
        for (unsigned int v = 0; v < 2; ++v)
          if (topology.side(index, u).at_boundary() &&
              topology.side(index, 2 + v).at_boundary())
            {
              const PatchPoint corner = evaluate(patch, Point(u, v));
              least = std::min(least,
                               cross(corner.du, corner.dv) /
                                 (norm(corner.du) * norm(corner.dv)));
            }
      return least;
    }

    /**
     * For each patch, the least scaled Jacobian of the whole map, leaving aside
     * what the boundary forces elsewhere. It is rounded, so that the result
     * does not depend on how far earlier rounds have converged.
     */
    std::vector<double>
    levels(const Solution &solution)
    {
      const Space &space = solution.space;
      const std::vector<double> least =
        TensorAssembler(
          space, space, on_closed_cells(scaled_jacobian_gauge(), space))
          .least_densities(solution.x);
      const std::vector<Patch> patches = space.patches(solution.x);
      std::vector<double> result;
      double level = good_enough;
      for (unsigned int patch = 0; patch < patches.size(); ++patch)
        {
          result.push_back(
            forced_quality(space.topology(), patch, patches[patch]));
          if (least[patch] < 0.95 * result.back())
            level = std::min(level, least[patch]);
        }
      level = std::exp2(std::round(16 * std::log2(std::max(level, 1e-6))) / 16);
      for (double &forced : result)
        forced = std::min(forced, level);
      return result;
    }

    /** One round; it is undone if it loses the certificate even with more
     * quadrature points. */
    bool
    improve(Task &task,
            Solution &solution,
            const std::vector<Point> &rectangles,
            const unsigned int power,
            const Stopping &stopping)
    {
      const auto form =
        distortion_form({rectangles, 0, 0.1, 1, 10, levels(solution), power});
      for (const unsigned int extra_points : {0, 4})
        {
          Solution better = solution;
          better.converged = false;
          solve(task,
                better,
                "quality",
                on_closed_cells(form, solution.space, extra_points),
                stopping);
          better.certificate =
            certify(better.space.patches(better.x), task.ranks);
          if (better.is_valid())
            {
              solution = std::move(better);
              return true;
            }
        }
      return false;
    }
  } // namespace

  void
  rough_in_quality(Task &task,
                   Solution &solution,
                   const std::vector<Point> &rectangles)
  {
    for (const unsigned int power : {4, 8})
      if (!improve(task, solution, rectangles, power, {1e-5, 15, 3e-3}))
        break;
    solution.converged = false;
  }

  void
  finish_quality(Task &task,
                 Solution &solution,
                 const std::vector<Point> &rectangles)
  {
    improve(task, solution, rectangles, 16, {1e-5, 25, 1e-4});
    solution.converged = false;
    improve(task, solution, rectangles, 32, task.stopping());
  }
} // namespace harmap
