#include "pipeline/derivatives/boundary_derivative.h"

#include "layout/boundary_path.h"
#include "layout/chain_knots.h"
#include "spline/patch.h"
#include "spline/quadrature.h"

#include <numeric>

namespace harmap
{
  namespace
  {
    /** The values of a curve's basis, rational if it has weights, on a span. */
    std::vector<double>
    basis_at(const Curve &curve, const unsigned int span, const double t)
    {
      const BasisValues at = basis_values(curve.basis, span, t, 0);
      std::vector<double> values(curve.basis.degree + 1);
      for (unsigned int i = 0; i < values.size(); ++i)
        values[i] = at.derivatives[0][i] *
                    (curve.weights.empty() ? 1 : curve.weights[at.first + i]);
      const double total = std::accumulate(values.begin(), values.end(), 0.);
      for (double &value : values)
        value /= total;
      return values;
    }
  } // namespace

  BoundaryDerivative::BoundaryDerivative(const Outline &outline,
                                         const Layout &layout,
                                         const Space &space)
    : n_coefficients(2 * space.n_dofs())
    , ties(outline)
  {
    for (const BoundaryCurve &given : outline.curves())
      at_rest.emplace_back(given.curve.points.size());

    std::vector<bool> is_set(space.n_dofs());
    for (unsigned int patch = 0; patch < space.n_patches(); ++patch)
      for (unsigned int s = 0; s < 4; ++s)
        {
          if (!space.topology().side(patch, s).at_boundary())
            continue;
          const BoundaryPath path =
            side_path(layout, space.topology(), patch, s);
          Side side{
            Interpolation(space.bases(patch)[direction_along(s)]), {}, {}};
          for (const double site : side.interpolation.points())
            {
              const auto [number, t] = locate(path, site);
              const Curve &curve = outline.curves()[number].curve;
              const unsigned int span = find_span(curve.basis, t);
              side.samples.push_back({{number, span - curve.basis.degree},
                                      basis_at(curve, span, t)});
            }
          for (const unsigned int i : side_indices(space.bases(patch), s))
            {
              const unsigned int dof = space.dofs(patch)[i];
              side.dofs.push_back(is_set[dof] ? no_index : dof);
              is_set[dof] = true;
            }
          sides.push_back(std::move(side));
        }
  }

  Vector
  BoundaryDerivative::apply(Motion motion) const
  {
    ties.project(motion);
    Vector coefficients(n_coefficients);
    for (const Side &side : sides)
      {
        std::vector<Point> values;
        for (const auto &[first, weights] : side.samples)
          values.push_back(std::inner_product(weights.begin(),
                                              weights.end(),
                                              &motion[first.curve][first.index],
                                              Point()));
        values = side.interpolation.solve(std::move(values));
        for (std::size_t k = 0; k < values.size(); ++k)
          for (unsigned int c = 0; c < 2 && side.dofs[k] != no_index; ++c)
            coefficients[2 * side.dofs[k] + c] = values[k][c];
      }
    return coefficients;
  }

  BoundaryDerivative::Motion
  BoundaryDerivative::apply_transposed(const Vector &coefficients) const
  {
    Motion motion = at_rest;
    for (const Side &side : sides)
      {
        std::vector<Point> values;
        for (const unsigned int dof : side.dofs)
          values.push_back(dof == no_index ? Point() :
                                             Point(coefficients[2 * dof],
                                                   coefficients[2 * dof + 1]));
        values = side.interpolation.solve_transposed(std::move(values));
        for (std::size_t k = 0; k < values.size(); ++k)
          {
            const auto &[first, weights] = side.samples[k];
            for (std::size_t i = 0; i < weights.size(); ++i)
              motion[first.curve][first.index + i] += weights[i] * values[k];
          }
      }
    ties.project(motion);
    return motion;
  }

  // A velocity V changes the area by the integral of V . n along the outline.
  BoundaryDerivative::Motion
  BoundaryDerivative::area_gradient(const Outline &outline) const
  {
    const QuadratureRule rule = gauss_rule(16);
    Motion gradient = at_rest;
    for (const Outline::Loop &loop : outline.loops())
      for (const auto [number, is_reversed] : loop.links)
        {
          const Curve &curve = outline.curves()[number].curve;
          for (const unsigned int span : spans(curve.basis))
            for (std::size_t q = 0; q < rule.points.size(); ++q)
              {
                const double begin = curve.basis.knots[span],
                             length = curve.basis.knots[span + 1] - begin,
                             t = begin + length * rule.points[q];
                const Point along = (is_reversed ? -length : length) *
                                    rule.weights[q] *
                                    evaluate(curve, span, t).tangent;
                unsigned int i = span - curve.basis.degree;
                for (const double value : basis_at(curve, span, t))
                  gradient[number][i++] += value * Point(along.y, -along.x);
              }
        }
    ties.project(gradient);
    return gradient;
  }
} // namespace harmap
