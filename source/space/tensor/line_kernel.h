#pragma once
#include "base/pack.h"
#include "space/tensor/monomial_program.h"

#include <algorithm>
#include <array>
#include <vector>

namespace harmap
{
  /**
   * Integrates a LineEnergy of degree p on several cells at a time, one in each
   * lane, by sum factorisation. Level 0 gives the integrals, 1 the gradient and
   * 2 the Hessian. Quantity r + 1 belongs to derivative r, which has the order
   * r / 2 + 1 and the direction r % 2.
   */
  template <unsigned int p, unsigned int width, unsigned int level>
  class alignas(8 * width) LineKernel
  {
    using Number = PackOf<width>;

  public:
    static constexpr unsigned int n = p + 1;

    /** Entry [order][function], at one quadrature point. */
    using Basis = Number[n][n];
    /** Entry [component][function in v][function in u]. */
    using Net = Number[2][n][n];

    struct alignas(8 * width) Table
    {
      Basis values;
    };

    struct alignas(8 * width) Term
    {
      Number coefficient, integral;
    };

    /** Of one cell: xx, xy, yx and yy for each test and trial function. */
    struct alignas(32) Hessian
    {
      Pack blocks[n * n][n * n];
    };

    LineKernel(const LineEnergy &energy, const MonomialProgram &program)
      : bases{std::vector<Table>(energy.quadrature.points.size()),
              std::vector<Table>(energy.quadrature.points.size())}
      , terms(energy.monomials.size())
      , hessians(level == 2 ? width : 0)
      , energy(energy)
      , program(program)
      , n_points(energy.quadrature.points.size())
      , points(n_points)
      , slots(n_points *
              (MonomialProgram::first_product + program.products.size()))
      , lines(level == 2 ? n_points : 0)
    {}

    void
    integrate(const double convexity)
    {
      for (Term &term : terms)
        term.integral = 0.;
      if constexpr (level == 1)
        clear(&gradient[0][0][0], 2 * n * n);
      for (std::size_t v = 0; v < n_points; ++v)
        {
          evaluate(bases[1][v].values);
          sum_monomials(energy.quadrature.weights[v], convexity);
          if constexpr (level == 1)
            add_gradient(bases[1][v].values);
          if constexpr (level == 2)
            sum_along_u(lines[v], convexity);
        }
      if constexpr (level == 2)
        for (unsigned int i = 0; i < n; ++i)
          for (unsigned int j = i; j < n; ++j)
            sum_along_v(i, j);
    }

    // What integrate() reads and writes.
    Net net, gradient;
    std::array<std::vector<Table>, 2> bases;
    std::vector<Term> terms;
    std::vector<Hessian> hessians;

  private:
    static constexpr unsigned int n_derivatives = 2 * p,
                                  n_quantities = n_derivatives + 1,
                                  n_pairs = n * (n + 1) / 2;

    /** A quadrature point of the line at hand. The density's derivatives are by
     * the quantities, and the second ones fill the lower triangle. */
    struct alignas(8 * width) Place
    {
      Number x[n_derivatives][2], term;
      Number slopes[n_quantities],
        curvatures[n_quantities * (n_quantities + 1) / 2];
    };

    struct alignas(8 * width) Slot
    {
      Number value;
    };

    /** The Hessian along one line, for each pair of functions i <= j in u:
     * [components][test order in v][trial order in v]. */
    struct alignas(8 * width) Line
    {
      Number sums[n_pairs][4][n][n];
    };

    static constexpr unsigned int
    order_in(const unsigned int direction, const unsigned int r)
    {
      return r % 2 == direction ? r / 2 + 1 : 0;
    }

    /** The number of an unordered pair. */
    static constexpr std::size_t
    pair(const std::size_t a, const std::size_t b)
    {
      return std::max(a, b) * (std::max(a, b) + 1) / 2 + std::min(a, b);
    }

    static void
    clear(Number *first, const std::size_t count)
    {
#pragma GCC unroll 16
      for (std::size_t i = 0; i < count; ++i)
        first[i] = 0.;
    }

    static void
    add_multiple(Number (&sum)[n], const Number &factor, const Number (&row)[n])
    {
#pragma GCC unroll 8
      for (unsigned int i = 0; i < n; ++i)
        sum[i] += factor * row[i];
    }

    /** Its values along the line. */
    Slot *
    slot(const std::size_t number)
    {
      return slots.data() + number * n_points;
    }

    /** Sets the derivatives and the quantities along a line. */
    void
    evaluate(const Basis &along_v)
    {
      Net line;
      for (unsigned int c = 0; c < 2; ++c)
        for (unsigned int order = 0; order < n; ++order)
          {
            Number sum[n] = {};
#pragma GCC unroll 8
            for (unsigned int k = 0; k < n; ++k)
              add_multiple(sum, along_v[order][k], net[c][k]);
#pragma GCC unroll 8
            for (unsigned int i = 0; i < n; ++i)
              line[c][order][i] = sum[i];
          }
      // Keeps the quotients finite where a higher derivative vanishes.
      constexpr double tiny = 1e-60;
      for (std::size_t u = 0; u < n_points; ++u)
        {
          const Basis &along_u = bases[0][u].values;
          const auto set = [&](const unsigned int q, const Number &value) {
            slot(2 * q)[u].value = value;
            slot(2 * q + 1)[u].value = 1. / value;
          };
          auto &x = points[u].x;
#pragma GCC unroll 12
          for (unsigned int r = 0; r < n_derivatives; ++r)
            {
              Number a = 0., b = 0.;
#pragma GCC unroll 8
              for (unsigned int i = 0; i < n; ++i)
                {
                  a += along_u[order_in(0, r)][i] * line[0][order_in(1, r)][i];
                  b += along_u[order_in(0, r)][i] * line[1][order_in(1, r)][i];
                }
              x[r][0] = a;
              x[r][1] = b;
              set(r + 1, a * a + b * b + tiny);
            }
          const Number det = x[0][0] * x[1][1] - x[0][1] * x[1][0];
          set(0, where_positive(det, det, NAN));
        }
    }

    /** Adds to the integrals, and differentiates by the quantities. */
    void
    sum_monomials(const double weight, const double convexity)
    {
      const std::size_t count = n_points;
      Slot *next = slot(MonomialProgram::first_product);
      for (const auto &[first, second] : program.products)
        {
          const Slot *a = slot(first), *b = slot(second);
          for (std::size_t u = 0; u < count; ++u)
            (next++)->value = a[u].value * b[u].value;
        }
      Place *const at = points.data();
      for (std::size_t u = 0; u < count && level > 0; ++u)
        {
          clear(at[u].slopes, n_quantities);
          if constexpr (level == 2)
            clear(at[u].curvatures, pair(n_quantities, 0));
        }

      const double *weights = energy.quadrature.weights.data(),
                   even_weight = 1. / (count * count);
      for (std::size_t m = 0; m < terms.size(); ++m)
        {
          const auto &[factors, is_bound] = energy.monomials[m];
          const Slot *values = slot(program.results[m]);
          const Number coefficient = terms[m].coefficient;
          Number sum = 0.;
          for (std::size_t u = 0; u < count; ++u)
            sum += at[u].term = (is_bound ? even_weight : weight * weights[u]) *
                                coefficient * values[u].value;
          terms[m].integral += sum;
          // These sums lack the inverses of the quantities.
          for (std::size_t f = 0; f < factors.size() && level > 0; ++f)
            {
              const auto [q, exponent] = factors[f];
              const Number slope = exponent;
              for (std::size_t u = 0; u < count; ++u)
                at[u].slopes[q] += slope * at[u].term;
              for (std::size_t g = 0; g <= f && level == 2; ++g)
                {
                  const Number curvature =
                    exponent *
                    (g < f ? factors[g].exponent :
                             exponent - 1 + (exponent > 0 ? convexity : 0));
                  const std::size_t k = pair(q, factors[g].quantity);
                  for (std::size_t u = 0; u < count; ++u)
                    at[u].curvatures[k] += curvature * at[u].term;
                }
            }
        }
      for (std::size_t u = 0; u < count && level > 0; ++u)
        divide_by_quantities(u, convexity);
    }

    /** It also doubles for each squared length, whose derivative is 2 x. */
    void
    divide_by_quantities(const std::size_t u, const double convexity)
    {
      Place &at = points[u];
      Number inverses[n_quantities];
#pragma GCC unroll 13
      for (unsigned int q = 0; q < n_quantities; ++q)
        {
          inverses[q] = (q > 0 ? 2. : 1.) * slot(2 * q + 1)[u].value;
          at.slopes[q] = at.slopes[q] * inverses[q];
          if constexpr (level == 2)
#pragma GCC unroll 13
            for (unsigned int other = 0; other <= q; ++other)
              at.curvatures[pair(q, other)] =
                at.curvatures[pair(q, other)] * inverses[q] * inverses[other];
        }
      for (unsigned int q = 1; q <= 2 && level == 2; ++q)
        at.slopes[q] = where_positive(
          at.slopes[q], at.slopes[q], (1 - convexity) * at.slopes[q]);
    }

    /** The derivative of det J by component c of derivative r < 2. */
    static Number
    cofactor(const Place &at, const unsigned int r, const unsigned int c)
    {
      const Number &opposite = at.x[r == 0 ? 1 : 0][c == 0 ? 1 : 0];
      return r == c ? opposite : -opposite;
    }

    void
    add_gradient(const Basis &along_v)
    {
#pragma GCC unroll 2
      for (unsigned int c = 0; c < 2; ++c)
        {
          Number line[n][n] = {};
          for (std::size_t u = 0; u < n_points; ++u)
#pragma GCC unroll 12
            for (unsigned int r = 0; r < n_derivatives; ++r)
              {
                const Place &at = points[u];
                const Number own = at.slopes[r + 1] * at.x[r][c];
                add_multiple(line[order_in(1, r)],
                             r < 2 ? own + at.slopes[0] * cofactor(at, r, c) :
                                     own,
                             bases[0][u].values[order_in(0, r)]);
              }
          for (unsigned int k = 0; k < n; ++k)
#pragma GCC unroll 8
            for (unsigned int order = 0; order < n; ++order)
              add_multiple(gradient[c][k], along_v[order][k], line[order]);
        }
    }

    /** The second derivative by component c of derivative r and component e of
     * s. */
    static Number
    tangent(const Place &at,
            const unsigned int r,
            const unsigned int c,
            const unsigned int s,
            const unsigned int e,
            const double convexity)
    {
      const auto by_quantity = [&](const std::size_t q) {
        const Number own = at.curvatures[pair(q, s + 1UL)] * at.x[s][e];
        return s < 2 ? own + at.curvatures[pair(q, 0)] * cofactor(at, s, e) :
                       own;
      };
      Number sum = at.x[r][c] * by_quantity(r + 1UL);
      if (r < 2)
        sum += cofactor(at, r, c) * by_quantity(0);
      if (r < 2 && s < 2 && r != s && c != e)
        sum += (r == c ? 1 - convexity : convexity - 1) * at.slopes[0];
      if (r == s && c == e)
        sum += at.slopes[r + 1];
      return sum;
    }

    /** Files the sums for components c and e and orders a and b, and their
     * transposes. */
    static void
    file(Line &line,
         const Number (&sums)[n][n],
         const std::array<unsigned int, 4> &indices)
    {
      const auto [c, e, a, b] = indices;
#pragma GCC unroll 8
      for (unsigned int i = 0; i < n; ++i)
#pragma GCC unroll 8
        for (unsigned int j = 0; j < n; ++j)
          {
            if (i <= j)
              line.sums[pair(i, j)][2 * c + e][a][b] = sums[i][j];
            if (i >= j)
              line.sums[pair(i, j)][2 * e + c][b][a] = sums[i][j];
          }
    }

    /** The derivatives in u share the order 0 in v, and each of those in v has
     * its own. */
    void
    sum_along_u(Line &line, const double convexity) const
    {
      // Adds the sum over the trial derivatives in u, for one test derivative.
      const auto add_row = [&](Number(&sums)[n][n],
                               const std::size_t u,
                               const unsigned int r,
                               const unsigned int c,
                               const unsigned int e) {
        const Basis &basis = bases[0][u].values;
        Number trial[n] = {};
#pragma GCC unroll 6
        for (unsigned int s = 0; s < n_derivatives; s += 2)
          add_multiple(trial,
                       tangent(points[u], r, c, s, e, convexity),
                       basis[order_in(0, s)]);
#pragma GCC unroll 8
        for (unsigned int i = 0; i < n; ++i)
          add_multiple(sums[i], basis[order_in(0, r)][i], trial);
      };
      for (unsigned int c = 0; c < 2; ++c)
        for (unsigned int e = 0; e < 2; ++e)
          {
            if (c <= e)
              {
                Number sums[n][n] = {};
                for (std::size_t u = 0; u < n_points; ++u)
#pragma GCC unroll 6
                  for (unsigned int r = 0; r < n_derivatives; r += 2)
                    add_row(sums, u, r, c, e);
                file(line, sums, {c, e, 0, 0});
              }
            for (unsigned int r = 1; r < n_derivatives; r += 2)
              {
                Number sums[n][n] = {};
                for (std::size_t u = 0; u < n_points; ++u)
                  add_row(sums, u, r, c, e);
                file(line, sums, {c, e, order_in(1, r), 0});
                for (unsigned int s = 1; s <= r; s += 2)
                  if (s < r || c <= e)
                    sum_both_in_v(line, {c, e, r, s}, convexity);
              }
          }
    }

    /** Both functions in u are plain values here, so the sums are symmetric. */
    void
    sum_both_in_v(Line &line,
                  const std::array<unsigned int, 4> &indices,
                  const double convexity) const
    {
      const auto [c, e, r, s] = indices;
      const unsigned int a = order_in(1, r), b = order_in(1, s);
      Number sums[n_pairs] = {};
      for (std::size_t u = 0; u < n_points; ++u)
        {
          const Number(&values)[n] = bases[0][u].values[0];
          const Number factor = tangent(points[u], r, c, s, e, convexity);
#pragma GCC unroll 8
          for (unsigned int i = 0; i < n; ++i)
#pragma GCC unroll 8
            for (unsigned int j = 0; j <= i; ++j)
              sums[pair(i, j)] += factor * values[i] * values[j];
        }
#pragma GCC unroll 28
      for (unsigned int k = 0; k < n_pairs; ++k)
        line.sums[k][2 * c + e][a][b] = line.sums[k][2 * e + c][b][a] = sums[k];
    }

    /** Sets the Hessians' blocks for the functions i <= j in u. */
    void
    sum_along_v(const unsigned int i, const unsigned int j)
    {
      alignas(8 * width) Number blocks[4][n][n];
      for (unsigned int entry = 0; entry < 4; ++entry)
        {
          Number sums[n][n] = {};
          for (std::size_t v = 0; v < n_points; ++v)
            for (unsigned int a = 0; a < n; ++a)
              {
                const Basis &basis = bases[1][v].values;
                Number trial[n] = {};
#pragma GCC unroll 8
                for (unsigned int b = 0; b < n; ++b)
                  add_multiple(
                    trial, lines[v].sums[pair(i, j)][entry][a][b], basis[b]);
#pragma GCC unroll 8
                for (unsigned int k = 0; k < n; ++k)
                  add_multiple(sums[k], basis[a][k], trial);
              }
#pragma GCC unroll 49
          for (unsigned int k = 0; k < n * n; ++k)
            blocks[entry][k / n][k % n] = sums[k / n][k % n];
        }
      for (unsigned int lane = 0; lane < width; ++lane)
        for (unsigned int k = 0; k < n; ++k)
          for (unsigned int l = 0; l < n; ++l)
            {
              const Pack block = by_lane([&](const unsigned int entry) {
                return blocks[entry][k][l][lane];
              });
              auto &hessian = hessians[lane].blocks;
              hessian[l * n + j][k * n + i] =
                Pack(Pack::Lanes{block[0], block[2], block[1], block[3]});
              hessian[k * n + i][l * n + j] = block;
            }
    }

    const LineEnergy &energy;
    const MonomialProgram &program;
    const std::size_t n_points;
    std::vector<Place> points;
    std::vector<Slot> slots;
    std::vector<Line> lines;
  };
} // namespace harmap
