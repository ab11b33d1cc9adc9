#include "solver/layout_grade.h"

#include "solver/barrier.h"
#include "space/tensor/tensor_assembler.h"
#include "spline/patch.h"

#include <algorithm>

namespace harmap
{
  namespace
  {
    constexpr double price_of_doubling = 0.05;

    /** The sine of a patch's sharpest angle between two boundary sides, or 1.
     * An obtuse one is the layout's fault. */
    double
    acute_sine(const Topology &topology,
               const unsigned int index,
               const Patch &patch)
    {
      double sine = 1;
      for (const unsigned int corner : {0, 1, 2, 3})
        if (const unsigned int u = corner % 2, v = corner / 2;
            topology.side(index, u).at_boundary() &&
            topology.side(index, 2 + v).at_boundary())
          {
            const PatchPoint at = evaluate(patch, Point(u, v));
            const double angle = std::atan2(
              cross(at.du, at.dv), (u == v ? 1 : -1) * dot(at.du, at.dv));
            sine = std::min(sine, std::sin(std::min(angle, pi / 2)));
          }
      return sine;
    }
  } // namespace

  Grade
  grade(const Attempt &attempt, const double aim)
  {
    const Solution &solution = attempt.solution;
    if (!attempt.succeeded)
      {
        const double quality = -2. - solution.certificate.faults.size();
        return {quality, quality, fault_positions(solution)};
      }
    const Space &space = solution.space;
    const std::vector<double> least =
      TensorAssembler(
        space, space, on_closed_cells(scaled_jacobian_gauge(), space))
        .least_densities(solution.x);
    const std::vector<Patch> patches = space.patches(solution.x);
    Grade result{1, 0, {}};
    for (unsigned int p = 0; p < patches.size(); ++p)
      {
        const double quality =
          least[p] *
          std::max(1., 0.8 / acute_sine(space.topology(), p, patches[p]));
        result.quality = std::min(result.quality, quality);
        if (quality < aim)
          result.trouble.push_back(evaluate(patches[p], {0.5, 0.5}, 0).value);
      }
    result.merit =
      result.quality - price_of_doubling * std::log2(patches.size());
    return result;
  }
} // namespace harmap
