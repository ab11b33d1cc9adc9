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
  {
    for (const BoundaryCurve &given : outline.curves())
      at_rest.emplace_back(given.curve.points.size());
    find_ties(outline);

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

  void
  BoundaryDerivative::find_ties(const Outline &outline)
  {
    const auto curve = [&](const unsigned int number) -> const Curve & {
      return outline.curves()[number].curve;
    };
    const auto tie_if_close = [&](const ControlPoint a, const ControlPoint b) {
      if (norm(curve(a.curve).points[a.index] -
               curve(b.curve).points[b.index]) <=
          std::max(2 * outline.tolerance(), 1e-12) * outline.size())
        ties.push_back({a, b});
    };
    const auto end = [&](const unsigned int number, const bool last) {
      return ControlPoint{number,
                          last ? curve(number).basis.n_functions() - 1 : 0};
    };
    for (const Outline::Loop &loop : outline.loops())
      for (std::size_t k = 0; k < loop.links.size(); ++k)
        {
          const Outline::Link from = loop.links[k],
                              to = loop.links[(k + 1) % loop.links.size()];
          const KnotVector &basis = curve(from.curve).basis;
          // The B-splines that reach across the seam of a closed curve.
          const unsigned int n = basis.n_functions(),
                             overlap =
                               basis.degree + 1 -
                               std::min(multiplicity(basis, basis.front()),
                                        basis.degree);
          if (loop.links.size() == 1 && 2 * overlap <= n)
            for (unsigned int i = 0; i < overlap; ++i)
              tie_if_close({from.curve, i}, {from.curve, n - overlap + i});
          else
            tie_if_close(end(from.curve, !from.reversed),
                         end(to.curve, to.reversed));
        }
  }

  void
  BoundaryDerivative::keep_closed(Motion &motion) const
  {
    for (const auto &[a, b] : ties)
      {
        Point &first = motion[a.curve][a.index],
              &second = motion[b.curve][b.index];
        first = second = (first + second) / 2;
      }
  }

  Vector
  BoundaryDerivative::apply(Motion motion) const
  {
    keep_closed(motion);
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
    keep_closed(motion);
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
    keep_closed(gradient);
    return gradient;
  }
} // namespace harmap
