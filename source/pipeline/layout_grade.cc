#include "pipeline/layout_grade.h"

#include "base/numbers.h"
#include "forms/distortion.h"
#include "layout/boundary_path.h"
#include "pipeline/barrier.h"
#include "space/tensor/tensor_assembler.h"
#include "spline/patch.h"

#include <algorithm>

namespace harmap
{
  namespace
  {
    /** The surcharge is (this / quality)^6: a fifth at quality 0.45, and next
     * to nothing at 0.6. */
    constexpr double doubling_quality = 0.35;

    /** Patches under this quality are poor, if they are within a margin of the
     * poorest. */
    constexpr double poor_quality = 0.5, margin = 0.15;

    /** The factor on the scaled Jacobian near a corner with this sine. */
    double
    excuse(const double sine)
    {
      return std::max(1., 0.8 / sine);
    }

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
  grade(const Solution &solution)
  {
    const Space &space = solution.space;
    // The worst angles lie between the points at which they were raised.
    std::vector<double> least =
      TensorAssembler(
        space, space, on_closed_cells(scaled_jacobian_gauge(), space, 2))
        .least_densities(solution.x);
    const std::vector<Patch> patches = space.patches(solution.x);
    Grade result{1};
    for (unsigned int p = 0; p < patches.size(); ++p)
      {
        least[p] *= excuse(acute_sine(space.topology(), p, patches[p]));
        result.quality = std::min(result.quality, least[p]);
      }
    result.price =
      solution.cost * (1 + std::pow(doubling_quality / result.quality, 6));
    for (unsigned int p = 0; p < patches.size(); ++p)
      if (least[p] < std::min(poor_quality, result.quality + margin))
        result.poor_patches.push_back(p);
    return result;
  }

  double
  quality_bound(const Outline &outline, const Layout &layout)
  {
    const LoopPath loop(outline, 0);
    double bound = 1;
    for (const LoopPath::Knot &knot : loop.knots())
      {
        // Inside a patch side, a knot line cuts the angle in two.
        double n_cells = 2;
        for (const Layout::BoundaryEdge &edge : layout.boundary)
          if (norm(evaluate(outline, edge.path, 0).value -
                   loop.point(knot.position)) < 1e-9 * outline.size())
            n_cells = std::count_if(layout.quadrilaterals.begin(),
                                    layout.quadrilaterals.end(),
                                    [&](const auto &corners) {
                                      return std::count(corners.begin(),
                                                        corners.end(),
                                                        edge.from) > 0;
                                    });
        const double angle = pi - knot.turn;
        bound = std::min(bound,
                         std::sin(angle / n_cells) *
                           excuse(std::sin(std::min(angle, pi / 2))));
      }
    return bound;
  }
} // namespace harmap
