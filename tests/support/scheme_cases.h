#pragma once
#include "forms/harmonic.h"
#include "forms/pointwise.h"
#include "pipeline/schemes/non_divergence.h"
#include "pipeline/schemes/schemes.h"
#include "solver/plain_problem.h"
#include "space/interleaving.h"
#include "space/vectors.h"
#include "spline/patch.h"

#include <gtest/gtest.h>

#include <map>

/** Problems with known answers, posed without outlines or templates. */
namespace harmap::cases
{
  using Quadrilaterals = std::vector<std::array<unsigned int, 4>>;

  inline Topology
  topology_of(const Quadrilaterals &quadrilaterals)
  {
    std::map<std::pair<unsigned int, unsigned int>, bool> edges;
    for (const auto &corners : quadrilaterals)
      for (unsigned int c = 0; c < 4; ++c)
        edges[{corners[c], corners[(c + 1) % 4]}] = true;
    Layout layout;
    layout.quadrilaterals = quadrilaterals;
    for (const auto &[edge, unused] : edges)
      if (edges.count({edge.second, edge.first}) == 0)
        layout.boundary.push_back({edge.first, edge.second, {}});
    return Topology(layout);
  }

  inline SharedPatches
  bilinear(const std::vector<Point> &vertices,
           const Quadrilaterals &quadrilaterals)
  {
    std::vector<Patch> patches;
    for (const auto &[a, b, c, d] : quadrilaterals)
      patches.push_back(
        bilinear_patch({vertices[a], vertices[b], vertices[c], vertices[d]}));
    return shared(std::move(patches));
  }

  /** The regular hexagon of radius one in three patches, with boundary data. */
  struct Hexagon
  {
    static inline const Quadrilaterals leaves{
      {6, 0, 1, 2}, {6, 2, 3, 4}, {6, 4, 5, 0}};

    static Point
    corner(const unsigned int k)
    {
      return {std::cos(k * pi / 3), std::sin(k * pi / 3)};
    }

    /** The boundary data are those of map(r). */
    Hexagon(const KnotVector &knots, const std::function<Point(Point)> &map)
      : space(topology_of(leaves), {knots, knots, knots})
      , reference(bilinear({corner(0),
                            corner(1),
                            corner(2),
                            corner(3),
                            corner(4),
                            corner(5),
                            {}},
                           leaves))
      , constraints{space.on_boundary(),
                    space.interpolate(
                      [&](const unsigned int patch, const Point at) {
                        return map(evaluate((*reference)[patch], at).value);
                      })}
      , x(constraints.values)
    {
      parameters.plain_path = true;
    }

    std::unique_ptr<EnergyProblem>
    plain(const std::shared_ptr<const Form> &form) const
    {
      return make_plain_problem(space, {form, reference}, constraints, ranks);
    }

    std::unique_ptr<Problem>
    laplace(const unsigned int component) const
    {
      return make_plain_problem(
        space,
        {laplace_form(), reference},
        {constraints.fixed, separate(constraints.values, 2, 1)[component]},
        ranks);
    }

    std::unique_ptr<Problem>
    problem(const Scheme scheme) const
    {
      return make_non_divergence_problem(
        scheme, parameters, space, reference, constraints, ranks, true);
    }

    void
    guess_by_laplace()
    {
      std::vector<Vector> components = separate(x, 2, 1);
      for (unsigned int c = 0; c < 2; ++c)
        ASSERT_TRUE(newton(*laplace(c), components[c], {}).converged);
      x = interleave(components, 1);
    }

    /** Gives the number of iterations. */
    unsigned int
    solve(const Scheme scheme)
    {
      const Stopping stopping{tolerance};
      const Outcome outcome = scheme == Scheme::weak ?
                                newton(*plain(weak_form(0)), x, stopping) :
                              scheme == Scheme::winslow ?
                                minimise(*plain(winslow_form(0)), x, stopping) :
                                solve_non_divergence(scheme,
                                                     parameters,
                                                     space,
                                                     reference,
                                                     constraints,
                                                     ranks,
                                                     stopping,
                                                     x);
      EXPECT_TRUE(outcome.converged) << name_of(scheme);
      return outcome.iterations;
    }

    Point
    centre() const
    {
      return {x[0], x[1]};
    }

    Space space;
    SharedPatches reference;
    Constraints constraints;
    Vector x;
    SolverParameters parameters;
    double tolerance = 1e-10;
    Ranks ranks{MPI_COMM_WORLD};
  };

  /** Six parabolas, one on each side of the hexagon. */
  inline Point
  bat(const Point r)
  {
    constexpr Point points[] = {{1.6, 0.9},
                                {0.65, 0.1},
                                {0.3, 0.8},
                                {0, 0.4},
                                {-0.3, 0.8},
                                {-0.65, 0.1},
                                {-1.6, 0.9},
                                {-0.55, -0.15},
                                {-0.5, -0.7},
                                {0, 0},
                                {0.5, -0.7},
                                {0.55, -0.15}};
    const unsigned int k =
      static_cast<unsigned int>(std::atan2(r.y, r.x) * 3 / pi + 6) % 6;
    const Point start = Hexagon::corner(k);
    const double t = dot(r - start, Hexagon::corner(k + 1) - start), s = 1 - t;
    return s * s * points[2 * k] + 2 * s * t * points[2 * k + 1] +
           t * t * points[(2 * k + 2) % 12];
  }

  /** exp(a r0) (cos(b r1), sin(b r1)), whose inverse is harmonic. */
  struct Sector
  {
    static constexpr double a = 0.6, b = 1.1;

    Point
    operator()(const Point r) const
    {
      return std::exp(a * r.x) * Point(std::cos(b * r.y), std::sin(b * r.y));
    }

    /** The square of the error in the Jacobian. */
    template <typename Number>
    Number
    density(const Points &points, const Matrix2<Number> &J) const
    {
      const auto exact = [&](const unsigned int c) {
        return by_lane([&](const unsigned int lane) {
          return (*this)(
            {points.reference[0][lane], points.reference[1][lane]})[c];
        });
      };
      const Pack x = exact(0), y = exact(1);
      const Matrix2<Number> error =
        J + Matrix2<Number>(-a * x, b * y, -a * y, -b * x);
      return contract(error, error);
    }

    /** The error in the H1 seminorm. */
    static double
    error(const Hexagon &hexagon)
    {
      return std::sqrt(hexagon.plain(energy_form(Sector()))->energy(hexagon.x));
    }
  };
} // namespace harmap::cases
