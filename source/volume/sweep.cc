#include "volume/sweep.h"

#include "base/numbers.h"
#include "base/reject.h"
#include "geometry/shapes.h"
#include "map/weighted_patches.h"
#include "spline/quadrature.h"
#include "volume/clearance.h"
#include "volume/declare.h"
#include "volume/turn.h"

namespace harmap
{
  namespace
  {
    /** The most that one span turns by, so that a cell is like the hull of its
     * vertices. */
    constexpr double most_turn = pi / 6;

    /** Cells of a long part may be long, unless the user asks for a size. */
    constexpr double most_chosen_spans = 32;

    /** Quadratics take about three times the spans of cubics for the default
     * tolerance. */
    constexpr unsigned int least_turning_degree = 3;

    /** The share of the tolerance that the turn may use; the section's boundary
     * has used some. */
    constexpr double tolerance_share = 0.5;

    /** No spline follows the unit circle more closely. */
    constexpr double round_off = 1e-14;

    /** The four sides of each patch, counter-clockwise. */
    std::vector<Curve>
    patch_sides(const Map &section)
    {
      std::vector<Curve> sides;

      for (std::size_t k = 0; k < section.patches().size(); ++k)
        for (unsigned int side = 0; side < 4; ++side)
          {
            const Curve curve = side_curve(weighted_patch(section, k), side);
            sides.push_back(runs_counter_clockwise(side) ? curve :
                                                           reversed(curve));
          }
      return sides;
    }

    /** The integrals of 1 and of the coordinate d within loops, by Green's
     * theorem. */
    std::array<double, 2>
    moments(const std::vector<Curve> &loops, const unsigned int d)
    {
      // Exact for polynomials, and to round-off on arcs of a quarter turn.
      const QuadratureRule rule = gauss_rule(2 * max_degree);
      const Point origin = loops[0].points[0];
      std::array<double, 2> sums{};
      for (const Curve &curve : loops)
        for (const unsigned int k : spans(curve.basis))
          for (std::size_t q = 0; q < rule.points.size(); ++q)
            {
              const double begin = curve.basis.knots[k],
                           h = curve.basis.knots[k + 1] - begin;
              const auto [x, tangent] =
                evaluate(curve, k, begin + h * rule.points[q]);
              const double strip = (d == 1 ? h : -h) * rule.weights[q] *
                                   (x - origin)[1 - d] * tangent[d];
              sums[0] += strip;
              sums[1] += strip * x[d];
            }
      return sums;
    }

    /** Between the corners of the cells. */
    double
    longest_edge(const Map &section)
    {
      double longest = 0;
      for (unsigned int k = 0; k < section.patches().size(); ++k)
        {
          const auto &bases = section.patches()[k].bases;
          const std::vector<double> us = breaks(bases[0]);
          std::vector<Point> corners;
          for (const double v : breaks(bases[1]))
            for (const double u : us)
              {
                const Point x = section.point({k, {u, v}});
                if (u > 0)
                  longest = std::max(longest, norm(x - corners.back()));
                if (v > 0)
                  longest = std::max(
                    longest, norm(x - corners[corners.size() - us.size()]));
                corners.push_back(x);
              }
        }
      return longest;
    }

    /** The spans that the user's sizes ask for, on a way of this length. */
    double
    wanted_spans(const Map &section,
                 const Parameters &parameters,
                 const double way)
    {
      if (parameters.volume.knot_spans > 0)
        return parameters.volume.knot_spans;
      if (parameters.space.cell_size > 0)
        return way / parameters.space.cell_size;
      return std::min(most_chosen_spans, way / longest_edge(section));
    }

    unsigned int
    whole_spans(const double n, const char *remedy)
    {
      if (!(n <= most_sweep_spans))
        reject("Volume/Sweep",
               "it needs more than the limit of ",
               most_sweep_spans,
               " spans. ",
               remedy);
      // 360 degrees are twelve spans of 30, whatever the round-off.
      return std::max(1., std::ceil(n * (1 - 1e-12)));
    }

    /** The first polynomial turn, from @p n spans on, that is close enough. */
    Curve
    fitted_turn(const double angle,
                const unsigned int degree,
                unsigned int n,
                const TurnFactor factor,
                const double allowed)
    {
      while (true)
        {
          Curve turn = polynomial_turn(angle, degree, n, factor);
          const double excess =
            deviation(turn, angle) /
            std::max(allowed, round_off * (1 + std::abs(angle)));
          if (excess <= 1)
            return turn;
          n = whole_spans(
            std::max(n + 1., n * std::pow(excess, 1. / (degree + 1))),
            "Raise Geometry/Tolerance or Space/Degree.");
        }
    }
  } // namespace

  Sweep::Sweep(const Map &section, const Parameters &parameters)
    : revolves(parameters.volume.sweep == VolumeParameters::Sweep::revolve)
    , angle((revolves ? parameters.volume.angle : parameters.volume.twist) *
            pi / 180)
    , is_closed(revolves && is_full(angle))
    , length(revolves ? 0 : parameters.volume.length)
    , radial(radial_coordinate(parameters.volume.axis))
  {
    // Since det J > 0, a coordinate has its extremes on the patches' sides.
    const std::vector<Curve> sides = patch_sides(section);
    const double tolerance = parameters.geometry.tolerance;
    if (revolves)
      side = side_of_axis(sides, parameters.volume.axis, tolerance);
    Box box;
    for (const Curve &curve : sides)
      {
        box.add(box_of(curve));
        for (const Point x : curve.points)
          reach = std::max(reach, revolves ? std::abs(x[radial]) : norm(x));
      }

    const unsigned int n_spans = whole_spans(
      std::max(
        wanted_spans(section, parameters, std::hypot(length, reach * angle)),
        std::abs(angle) / most_turn),
      "Raise Space/Cell size, or give Volume/Knot spans.");
    const TurnFactor factor = revolves ? TurnFactor::rate : TurnFactor::square;
    const unsigned int degree = section_degree(section);
    if (revolves &&
        (parameters.space.rational || !section.features().weights.empty()))
      turn = exact_turn(angle, std::max(degree, 2U), n_spans);
    else if (angle == 0)
      turn = polynomial_turn(0, degree, n_spans, factor);
    else
      {
        turn = fitted_turn(
          angle,
          std::max(degree,
                   parameters.space.degree > 0 ? 2 : least_turning_degree),
          n_spans,
          factor,
          tolerance_share * tolerance * box.size() / reach);
        distance = reach * deviation(turn, angle);
      }
    if (!is_proven(turn, factor))
      throw NoCertificate(
        "The sweep could not be proven one to one. Give fewer Volume/Knot "
        "spans, or a greater Volume/Angle.");

    const auto [area, moment] = moments(sides, radial);
    measure =
      integral(turn, factor) * (revolves ? side * moment : length * area);
  }

  SpacePoint
  Sweep::place(const Point x, const Point c, const double w) const
  {
    if (!revolves)
      return {c.x * x.x - c.y * x.y, c.y * x.x + c.x * x.y, length * w};
    SpacePoint point{x.x, x.y, side * x[radial] * c.y};
    point[radial] *= c.x;
    return point;
  }

  SpacePoint
  Sweep::place_derived(const Point x, const Point c, const double w) const
  {
    SpacePoint result = place(x, c, w);
    if (revolves)
      result[1 - radial] = 0;
    return result;
  }

  NurbsPatch
  Sweep::turn_as_patch() const
  {
    NurbsPatch nurbs{{{turn.basis, uniform_knots(1, 1)}, turn.points},
                     turn.weights};
    nurbs.patch.points.insert(
      nurbs.patch.points.end(), turn.points.begin(), turn.points.end());
    nurbs.weights.insert(
      nurbs.weights.end(), turn.weights.begin(), turn.weights.end());
    return nurbs;
  }

  Sweep::Origin
  Sweep::origin(const SpacePoint &point) const
  {
    Point x(point[0], point[1]);
    if (!revolves)
      {
        const double w = std::clamp(point[2] / length, 0., 1.);
        const Point c = evaluate(turn, w).value;
        return {Point(dot(c, x), cross(c, x)) / dot(c, c), w};
      }

    // The angle is counted from the middle of the turn, so that it jumps in the
    // gap.
    const Point ray(side * x[radial], point[2]),
      middle = evaluate(turn, 0.5).value;
    double w = 0.5 + std::atan2(cross(middle, ray), dot(middle, ray)) / angle;
    // The start is within a degree or two, from where Newton's method needs
    // three.
    constexpr unsigned int newton_steps = 5;
    for (unsigned int step = 0; step < newton_steps; ++step)
      {
        w = std::clamp(w, 0., 1.);
        const auto [c, velocity] = evaluate(turn, w);
        w += std::atan2(cross(c, ray), dot(c, ray)) * dot(c, c) /
             cross(c, velocity);
      }
    w = std::clamp(w, 0., 1.);
    x[radial] = side * norm(ray) / norm(evaluate(turn, w).value);
    return {x, w};
  }

  unsigned int
  section_degree(const Map &section)
  {
    unsigned int degree = 1;
    for (const Patch &patch : section.patches())
      degree = std::max({degree, patch.bases[0].degree, patch.bases[1].degree});
    return degree;
  }
} // namespace harmap
