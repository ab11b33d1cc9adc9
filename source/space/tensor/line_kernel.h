#pragma once
#include "base/pack.h"
#include "space/line_energy.h"

#include <array>
#include <vector>

namespace harmap
{
  /**
   * Integrates a LineEnergy of degree p on four cells at a time, one in each
   * lane, by sum factorisation. Quantity r + 1 belongs to derivative r, which
   * has the order r / 2 + 1 and the direction r % 2.
   */
  template <unsigned int p>
  class LineKernel
  {
  public:
    static constexpr unsigned int n = p + 1, n_derivatives = 2 * p;

    /** Entry [order][function], at one quadrature point. */
    using Basis = Pack[n][n];
    /** Entry [component][function in v][function in u]. */
    using Net = Pack[2][n][n];
    /** For the components xx, xy and yy: [test in v][trial in v][test in
     * u][trial in u]. */
    using Matrix = Pack[3][n][n][n][n];

    explicit LineKernel(const LineEnergy &energy)
      : bases{Bases(energy.quadrature.points.size()),
              Bases(energy.quadrature.points.size())}
      , coefficients(energy.monomials.size())
      , integrals(energy.monomials.size())
      , energy(energy)
      , even_weight(std::pow(energy.quadrature.points.size(), -2.))
    {}

    /** Sets the integrals, with level 1 also the gradient, and with level 2 the
     * Hessian. */
    template <unsigned int level>
    void
    integrate(const double convexity)
    {
      clear(integrals.data(), integrals.size());
      if (level == 1)
        clear(&gradient[0][0][0], 2 * n * n);
      if (level == 2)
        clear(&hessian[0][0][0][0][0], 3 * n * n * n * n);
      const std::vector<double> &weights = energy.quadrature.weights;
      for (std::size_t v = 0; v < weights.size(); ++v)
        {
          const Basis &along_v = bases[1][v].values;
          Net line = {}, line_gradient = {};
          for (unsigned int c = 0; c < 2; ++c)
            for (unsigned int order = 0; order < n; ++order)
              for (unsigned int k = 0; k < n; ++k)
                add_multiple(line[c][order], along_v[order][k], net[c][k]);
          if (level == 2)
            clear(&line_hessian[0][0][0][0][0], 3 * n * n * n * n);

          for (std::size_t u = 0; u < weights.size(); ++u)
            {
              const Basis &along_u = bases[0][u].values;
              evaluate(line, along_u);
              sum_monomials<level>(weights[u] * weights[v], convexity);
              if (level == 1)
                for (unsigned int r = 0; r < n_derivatives; ++r)
                  for (unsigned int c = 0; c < 2; ++c)
                    add_multiple(line_gradient[c][order_in(1, r)],
                                 flux(r, c),
                                 along_u[order_in(0, r)]);
              if (level == 2)
                add_point_hessian(along_u, convexity);
            }

          if (level == 1)
            for (unsigned int c = 0; c < 2; ++c)
              for (unsigned int order = 0; order < n; ++order)
                for (unsigned int k = 0; k < n; ++k)
                  add_multiple(
                    gradient[c][k], along_v[order][k], line_gradient[c][order]);
          if (level == 2)
            add_line_hessian(along_v);
        }
    }

    struct Table
    {
      Basis values;
    };

    using Bases = std::vector<Table>;

    // What integrate() reads.
    std::array<Bases, 2> bases;
    std::vector<Pack> coefficients;
    Net net;

    // What it writes.
    std::vector<Pack> integrals;
    Net gradient;
    Matrix hessian;

  private:
    static constexpr unsigned int
    order_in(const unsigned int direction, const unsigned int r)
    {
      return r % 2 == direction ? r / 2 + 1 : 0;
    }

    static void
    clear(Pack *first, const std::size_t count)
    {
      for (std::size_t i = 0; i < count; ++i)
        first[i] = 0.;
    }

    static void
    add_multiple(Pack (&sum)[n], const Pack &factor, const Pack (&row)[n])
    {
#pragma GCC unroll 8
      for (unsigned int i = 0; i < n; ++i)
        sum[i] += factor * row[i];
    }

    /** Sets the derivatives and the quantities at a point of a line. */
    void
    evaluate(const Net &line, const Basis &along_u)
    {
      // Keeps the quotients finite where a higher derivative vanishes.
      constexpr double tiny = 1e-60;
#pragma GCC unroll 12
      for (unsigned int r = 0; r < n_derivatives; ++r)
        {
          Pack a = 0., b = 0.;
#pragma GCC unroll 8
          for (unsigned int i = 0; i < n; ++i)
            {
              a += along_u[order_in(0, r)][i] * line[0][order_in(1, r)][i];
              b += along_u[order_in(0, r)][i] * line[1][order_in(1, r)][i];
            }
          x[r][0] = a;
          x[r][1] = b;
          quantities[r + 1] = a * a + b * b + tiny;
        }
      const Pack det = x[0][0] * x[1][1] - x[0][1] * x[1][0];
      quantities[0] = where_positive(det, det, NAN);
      for (unsigned int q = 0; q <= n_derivatives; ++q)
        inverses[q] = 1. / quantities[q];
    }

    /** Adds to the integrals, and differentiates by the quantities. */
    template <unsigned int level>
    void
    sum_monomials(const double weight, const double convexity)
    {
      if (level > 0)
        clear(slopes, n_derivatives + 1);
      if (level == 2)
        clear(&curvatures[0][0], (n_derivatives + 1) * (n_derivatives + 1));
      for (std::size_t m = 0; m < integrals.size(); ++m)
        {
          Pack term = (energy.monomials[m].is_bound ? even_weight : weight) *
                      coefficients[m];
          for (const auto [q, exponent] : energy.monomials[m].factors)
            {
              Pack base = exponent > 0 ? quantities[q] : inverses[q];
              for (unsigned int bits = std::abs(exponent); bits > 0;
                   bits /= 2, base = base * base)
                if (bits % 2 == 1)
                  term = term * base;
            }
          integrals[m] += term;
          if (level > 0)
            for (const auto [q, exponent] : energy.monomials[m].factors)
              {
                const Pack slope = exponent * term * inverses[q];
                slopes[q] += slope;
                if (level < 2)
                  continue;
                for (const auto [other, power] : energy.monomials[m].factors)
                  curvatures[q][other] +=
                    (other != q ? power :
                                  power - 1 + (power > 0 ? convexity : 0)) *
                    slope * inverses[other];
              }
        }
      if (level == 2)
        for (unsigned int r = 0; r < 2; ++r)
          slopes[r + 1] = where_positive(
            slopes[r + 1], slopes[r + 1], (1 - convexity) * slopes[r + 1]);
    }

    /** The derivative of det J by component c of derivative r < 2. */
    Pack
    cofactor(const unsigned int r, const unsigned int c) const
    {
      return r == c ? x[1 - r][1 - c] : -x[1 - r][1 - c];
    }

    Pack
    flux(const unsigned int r, const unsigned int c) const
    {
      const Pack own = 2. * slopes[r + 1] * x[r][c];
      return r < 2 ? own + slopes[0] * cofactor(r, c) : own;
    }

    /** The second derivative by component c of derivative r and component e of
     * s. */
    Pack
    tangent(const unsigned int r,
            const unsigned int c,
            const unsigned int s,
            const unsigned int e,
            const double convexity) const
    {
      Pack sum = 4. * curvatures[r + 1][s + 1] * x[r][c] * x[s][e];
      if (r < 2)
        sum += 2. * curvatures[0][s + 1] * cofactor(r, c) * x[s][e];
      if (s < 2)
        sum += 2. * curvatures[r + 1][0] * x[r][c] * cofactor(s, e);
      if (r < 2 && s < 2)
        sum += curvatures[0][0] * cofactor(r, c) * cofactor(s, e);
      if (r < 2 && s < 2 && r != s && c != e)
        sum += (r == c ? 1 - convexity : convexity - 1) * slopes[0];
      if (r == s && c == e)
        sum += 2. * slopes[r + 1];
      return sum;
    }

    void
    add_point_hessian(const Basis &along_u, const double convexity)
    {
      for (unsigned int pair = 0; pair < 3; ++pair)
        for (unsigned int r = 0; r < n_derivatives; ++r)
          {
            Pack trial[n][n] = {};
#pragma GCC unroll 12
            for (unsigned int s = 0; s < n_derivatives; ++s)
              add_multiple(trial[order_in(1, s)],
                           tangent(r, pair / 2, s, (pair + 1) / 2, convexity),
                           along_u[order_in(0, s)]);
#pragma GCC unroll 4
            for (unsigned int order = 0; order < n; ++order)
#pragma GCC unroll 4
              for (unsigned int i = 0; i < n; ++i)
                add_multiple(line_hessian[pair][order_in(1, r)][order][i],
                             along_u[order_in(0, r)][i],
                             trial[order]);
          }
    }

    void
    add_line_hessian(const Basis &along_v)
    {
      for (unsigned int pair = 0; pair < 3; ++pair)
        for (unsigned int i = 0; i < n; ++i)
          for (unsigned int l = 0; l < n; ++l)
            {
              Pack trial[n][n] = {};
#pragma GCC unroll 4
              for (unsigned int a = 0; a < n; ++a)
#pragma GCC unroll 4
                for (unsigned int b = 0; b < n; ++b)
                  add_multiple(
                    trial[a], along_v[b][l], line_hessian[pair][a][b][i]);
#pragma GCC unroll 4
              for (unsigned int k = 0; k < n; ++k)
#pragma GCC unroll 4
                for (unsigned int a = 0; a < n; ++a)
                  add_multiple(hessian[pair][k][l][i], along_v[a][k], trial[a]);
            }
    }

    const LineEnergy &energy;
    double even_weight;
    Pack x[n_derivatives][2];
    Pack quantities[n_derivatives + 1], inverses[n_derivatives + 1],
      slopes[n_derivatives + 1];
    Pack curvatures[n_derivatives + 1][n_derivatives + 1];
    /** As the Hessian, but by the orders of the derivatives in v. */
    Matrix line_hessian;
  };
} // namespace harmap
