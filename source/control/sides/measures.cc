#include "control/sides/measures.h"

#include "spline/quadrature.h"

#include <algorithm>

namespace harmap
{
  namespace
  {
    /** Less than the step from one layer to the next at the usual growth. */
    constexpr double thickness_tolerance = 0.15;

    /** The Gauss points of all spans along a side. */
    QuadratureRule
    rule_along(const Patch &patch, const unsigned int side)
    {
      const KnotVector &basis = patch.bases[direction_along(side)];
      const QuadratureRule gauss = gauss_rule(basis.degree + 3);
      QuadratureRule rule;
      for (const unsigned int k : spans(basis))
        for (std::size_t q = 0; q < gauss.points.size(); ++q)
          {
            const double width = basis.knots[k + 1] - basis.knots[k];
            rule.points.push_back(basis.knots[k] + width * gauss.points[q]);
            rule.weights.push_back(width * gauss.weights[q]);
          }
      return rule;
    }
  } // namespace

  SidePoint
  on_side(const Patch &patch, const unsigned int side, const double t)
  {
    const PatchPoint x = evaluate(patch, point_on_side(side, t));
    const Point leaving = side < 2 ? x.du : x.dv;
    return {x.value,
            side < 2 ? x.dv : x.du,
            (side % 2 == 0 ? 1 : -1) / norm(leaving) * leaving};
  }

  SidePoint
  across(const std::vector<Patch> &map,
         const Topology::Side &side,
         const double t)
  {
    return on_side(
      map[side.neighbour], side.neighbour_side, side.reversed ? 1 - t : t);
  }

  double
  first_span(const std::array<KnotVector, 2> &bases, const Wall wall)
  {
    const KnotVector &basis = bases[wall.across()];
    return wall.inwards() > 0 ? basis.knots[basis.degree + 1] :
                                1 - basis.knots[basis.n_functions() - 1];
  }

  std::vector<WallPoint>
  wall_points(const std::vector<Patch> &map,
              const std::vector<Patch> &reference,
              const std::vector<Wall> &walls)
  {
    std::vector<WallPoint> points;
    for (const Wall wall : walls)
      {
        const Patch &patch = map[wall.patch];
        const QuadratureRule rule = rule_along(patch, wall.side);
        for (std::size_t q = 0; q < rule.points.size(); ++q)
          {
            const double t = rule.points[q];
            const SidePoint x = on_side(patch, wall.side, t);
            const double speed = norm(x.tangent);
            const Point offset =
              evaluate(patch, wall.at(t, first_span(patch.bases, wall)), 0)
                .value -
              x.value;
            points.push_back(
              {wall,
               t,
               rule.weights[q] *
                 norm(on_side(reference[wall.patch], wall.side, t).tangent),
               rule.weights[q] * speed,
               dot(x.tangent, x.inwards) / speed,
               std::abs(cross(x.tangent, offset)) / speed});
          }
      }
    return points;
  }

  std::vector<SideTerm>
  kink_terms(const std::vector<Patch> &map,
             const std::vector<Patch> &reference,
             const Topology &topology)
  {
    std::vector<SideTerm> terms;
    for (unsigned int patch = 0; patch < map.size(); ++patch)
      for (unsigned int s = 0; s < 4; ++s)
        {
          const Topology::Side &side = topology.side(patch, s);
          if (side.at_boundary() || side.neighbour < patch)
            continue;
          const QuadratureRule rule = rule_along(map[patch], s);
          for (std::size_t q = 0; q < rule.points.size(); ++q)
            {
              const double t = rule.points[q];
              const Point jump = on_side(map[patch], s, t).inwards +
                                 across(map, side, t).inwards;
              terms.push_back({patch,
                               s,
                               t,
                               rule.weights[q] *
                                 norm(on_side(reference[patch], s, t).tangent) *
                                 dot(jump, jump)});
            }
        }
    return terms;
  }

  std::vector<SideTerm>
  skew_terms(const std::vector<WallPoint> &points)
  {
    std::vector<SideTerm> terms;
    terms.reserve(points.size());
    for (const WallPoint &point : points)
      terms.push_back({point.wall.patch,
                       point.wall.side,
                       point.t,
                       point.reference_length * point.cosine * point.cosine});
    return terms;
  }

  double
  total(const std::vector<SideTerm> &terms)
  {
    double sum = 0;
    for (const SideTerm &term : terms)
      sum += term.value;
    return std::sqrt(sum);
  }

  double
  median_thickness(std::vector<WallPoint> points)
  {
    std::sort(
      points.begin(), points.end(), [](const WallPoint &a, const WallPoint &b) {
        return a.thickness < b.thickness;
      });
    double excess = 0;
    for (const WallPoint &point : points)
      excess += point.length;
    for (const WallPoint &point : points)
      if ((excess -= 2 * point.length) <= 0)
        return point.thickness;
    return 0;
  }

  double
  share_with_thickness(const std::vector<WallPoint> &points,
                       const double thickness)
  {
    double met = 0, length = 0;
    for (const WallPoint &point : points)
      {
        length += point.length;
        met +=
          std::abs(point.thickness / thickness - 1) <= thickness_tolerance ?
            point.length :
            0;
      }
    return met / length;
  }
} // namespace harmap
