#include "space/tensor/patch_integrand.h"

#include "base/with_constant.h"

#include <algorithm>

namespace harmap
{
  namespace
  {
    Net
    net_of(const Patch &patch)
    {
      static_assert(sizeof(Point) == 2 * sizeof(double));
      return {
        reinterpret_cast<const double *>(patch.points.data()), nullptr, 2};
    }

    /** The gradient in the results of GridBasis::evaluate() for a map. */
    Matrix2<Pack>
    gradient_at(const Pack *map)
    {
      return {map[1], map[2], map[4], map[5]};
    }

    /** Multiplies the gradient among the d derivatives at list[0],
     * list[stride], ... by a matrix. */
    template <unsigned int d>
    void
    transform(const Matrix2<Pack> &matrix,
              const Pack &value_factor,
              Pack *list,
              const unsigned int stride)
    {
      const Vector2<Pack> product =
        matrix * Vector2<Pack>{list[(d - 2) * stride], list[(d - 1) * stride]};
      if (d == 3)
        list[0] = value_factor * list[0];
      list[(d - 2) * stride] = product[0];
      list[(d - 1) * stride] = product[1];
    }

    /** Evaluates a form that reads or tests only some of value, d0, d1 on lists
     * of all three. */
    template <unsigned int n>
    void
    evaluate_padded(const Form &form,
                    const Points &points,
                    const Pack *unknowns,
                    Pack *flux,
                    Pack *tangent)
    {
      const Derivatives trial = form.signature.trial,
                        test = form.signature.test;
      const auto place = [](const Derivatives list, const unsigned int k) {
        return 3 * (k / list.count) + list.first + k % list.count;
      };
      const unsigned int n_in = n * trial.count, n_out = n * test.count;
      Pack in[3 * n], out[3 * n], slopes[9 * n * n];
      unsigned int columns[3 * n];
      for (unsigned int j = 0; j < n_in; ++j)
        {
          columns[j] = place(trial, j);
          in[j] = unknowns[columns[j]];
        }
      form.evaluate(points, in, out, tangent != nullptr ? slopes : nullptr);
      std::fill_n(flux, 3 * n, 0.);
      if (tangent != nullptr)
        std::fill_n(tangent, 9 * n * n, 0.);
      for (unsigned int i = 0; i < n_out; ++i)
        {
          const unsigned int row = place(test, i);
          flux[row] = out[i];
          for (unsigned int j = 0; tangent != nullptr && j < n_in; ++j)
            tangent[3 * n * row + columns[j]] = slopes[i * n_in + j];
        }
    }
  } // namespace

  PatchIntegrand::PatchIntegrand(const Equation &equation,
                                 const QuadratureRule &rule,
                                 const Space &space,
                                 const Space &state_space,
                                 const unsigned int patch)
    : equation(equation)
    , patch(patch)
    , n_derivatives(equation.form->signature.trial.first == 1 &&
                        equation.form->signature.test.first == 1 ?
                      2 :
                      3)
    , state_dofs(state_space.dofs(patch).data())
    , grid{GridLine(space.bases(patch)[0], rule),
           GridLine(space.bases(patch)[1], rule)}
    , test(space.bases(patch), grid)
    , state(space.n_dofs() == state_space.n_dofs() ?
              test :
              GridBasis(state_space.bases(patch), grid))
    , reference((*equation.reference)[patch].bases, grid)
  {
    for (const SharedPatches &map : equation.known)
      known.emplace_back((*map)[patch].bases, grid);
  }

  std::vector<Strip>
  PatchIntegrand::strips(const Tile &tile) const
  {
    const unsigned int n = points_per_cell(), end = n * tile.v.end;
    std::vector<Strip> result;
    for (unsigned int q = n * tile.v.begin; q < end; q += Pack::width)
      {
        Strip strip{{n * tile.u.begin, n * tile.u.end},
                    {},
                    std::min(Pack::width, end - q)};
        for (unsigned int lane = 0; lane < Pack::width; ++lane)
          strip.v[lane] = std::min(q + lane, end - 1);
        result.push_back(strip);
      }
    return result;
  }

  template <unsigned int n, unsigned int d>
  void
  PatchIntegrand::apply_form(const Strip &strip,
                             const Wanted wanted,
                             const double convexity,
                             Values &values) const
  {
    constexpr unsigned int m = n * d;
    const Form &form = *equation.form;
    const Pack v = by_lane(
      [&](const unsigned int lane) { return grid[1].points[strip.v[lane]]; });
    const Pack v_weight = by_lane([&](const unsigned int lane) {
      return lane < strip.n_lanes ? grid[1].weights[strip.v[lane]] : 0.;
    });
    std::vector<KnownMap> maps(known.size());
    Pack energy = 0., least = HUGE_VAL;
    for (unsigned int q = 0; q < strip.u.size(); ++q)
      {
        const Pack *r = &values.reference[6 * q];
        const Points points{patch,
                            {grid[0].points[strip.u.begin + q], v},
                            {r[0], r[3]},
                            gradient_at(r),
                            maps.data()};
        const Matrix2<Pack> dmu_dr = inverse(points.frame),
                            to_reference = transpose(dmu_dr);
        const Pack weight = grid[0].weights[strip.u.begin + q] * v_weight *
                            determinant(points.frame);
        for (std::size_t k = 0; k < maps.size(); ++k)
          {
            const Pack *map = &values.known[k][6 * q];
            maps[k] = {{map[0], map[3]}, gradient_at(map) * dmu_dr};
          }
        Pack unknowns[m];
#pragma GCC unroll 4
        for (unsigned int c = 0; c < n; ++c)
          {
#pragma GCC unroll 3
            for (unsigned int a = 0; a < d; ++a)
              unknowns[c * d + a] =
                values.unknowns[3 * (q * n + c) + 3 - d + a];
            transform<d>(to_reference, 1., unknowns + c * d, 1);
          }
        if (wanted == Wanted::energy)
          {
            const Pack density = form.energy(points, unknowns);
            energy += where_positive(v_weight, weight * density, 0.);
            least = where_positive(least - density, density, least);
            continue;
          }

        Pack *flux = &values.flux[q * m],
             *tangent =
               wanted == Wanted::tangent ? &values.tangent[q * m * m] : nullptr;
        if (convexity > 0)
          form.evaluate_convexified(points, unknowns, flux, tangent, convexity);
        else if (d == 2)
          form.evaluate(points, unknowns, flux, tangent);
        else
          evaluate_padded<n>(form, points, unknowns, flux, tangent);

        const Matrix2<Pack> to_patch = scaled(weight, dmu_dr);
        if (tangent == nullptr)
          {
#pragma GCC unroll 4
            for (unsigned int c = 0; c < n; ++c)
              transform<d>(to_patch, weight, flux + c * d, 1);
            continue;
          }

#pragma GCC unroll 8
        for (unsigned int k = 0; k < m * n; ++k)
          transform<d>(dmu_dr, 1., tangent + k * d, 1);
#pragma GCC unroll 8
        for (unsigned int k = 0; k < m * n; ++k)
          transform<d>(to_patch, weight, tangent + k / m * d * m + k % m, m);
      }
    values.energy = energy.sum();
    values.least_density = std::min({least[0], least[1], least[2], least[3]});
  }

  void
  PatchIntegrand::evaluate(const Vector &x,
                           const Strip &strip,
                           const Wanted wanted,
                           const double convexity,
                           Values &values) const
  {
    state.evaluate({x.data(), state_dofs, n_components()},
                   strip,
                   values.scratch,
                   values.unknowns);
    reference.evaluate(net_of((*equation.reference)[patch]),
                       strip,
                       values.scratch,
                       values.reference);
    values.known.resize(known.size());
    for (std::size_t k = 0; k < known.size(); ++k)
      known[k].evaluate(net_of((*equation.known[k])[patch]),
                        strip,
                        values.scratch,
                        values.known[k]);

    const unsigned int m = n_components() * depth();
    values.flux.resize(strip.u.size() * m);
    if (wanted == Wanted::tangent)
      values.tangent.resize(strip.u.size() * m * m);
    with_constant<1, 2, 4>(n_components(), [&](const auto n) {
      with_constant<2, 3>(depth(), [&](const auto d) {
        vectorised(
          [&] { apply_form<n(), d()>(strip, wanted, convexity, values); });
      });
    });
  }
} // namespace harmap
