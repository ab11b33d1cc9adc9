#include "pipeline/layout_grade.h"

#include "base/numbers.h"
#include "layout/boundary_path.h"
#include "pipeline/cell_quality.h"
#include "spline/patch.h"

#include <algorithm>

namespace harmap
{
  namespace
  {
    /** Twice the patches have to raise the quality by the factor 2^this. */
    constexpr double price_of_patches = 0.13;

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

    /** The worst point of each of a patch's cells in which the scaled Jacobian
     * is under a level. */
    std::vector<Point>
    poor_points(const Patch &patch, const double level)
    {
      const auto &[along_u, along_v] = patch.bases;
      const auto between = [](const KnotVector &basis,
                              const unsigned int k,
                              const unsigned int i) {
        return basis.knots[k] +
               (basis.knots[k + 1] - basis.knots[k]) * (i + 0.05) / 4.1;
      };
      std::vector<Point> points;
      const std::vector<unsigned int> rows = spans(along_v);
      for (const unsigned int k : spans(along_u))
        for (const unsigned int l : rows)
          {
            double least = level;
            Point worst;
            for (unsigned int i = 0; i < 25; ++i)
              {
                const Point at(between(along_u, k, i % 5),
                               between(along_v, l, i / 5));
                const PatchPoint x = evaluate(patch, {k, l}, at);
                if (const double sine =
                      cross(x.du, x.dv) / (norm(x.du) * norm(x.dv));
                    sine < least)
                  {
                    least = sine;
                    worst = at;
                  }
              }
            if (least < level)
              points.push_back(worst);
          }
      return points;
    }
  } // namespace

  Grade
  grade(const Solution &solution, const double aim)
  {

    const Space &space = solution.space;
    // The quality stage leaves its worst angles between its own points.
    const std::vector<double> least = least_scaled_jacobians(solution, 2);
    const std::vector<Patch> patches = space.patches(solution.x);
    std::vector<double> factors(patches.size());
    Grade result{1};
    for (unsigned int p = 0; p < patches.size(); ++p)
      {
        factors[p] = excuse(acute_sine(space.topology(), p, patches[p]));
        result.quality = std::min(result.quality, factors[p] * least[p]);
      }
    result.merit = result.quality * std::pow(patches.size(), -price_of_patches);

    const double level = std::min(aim, result.quality + 0.2);
    for (unsigned int p = 0; p < patches.size(); ++p)
      if (factors[p] * least[p] < level)
        for (const Point at : poor_points(patches[p], level / factors[p]))
          result.poor_cells.push_back({p, at, Certificate::Verdict::valid});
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
