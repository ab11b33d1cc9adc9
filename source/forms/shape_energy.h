#pragma once
#include "forms/regularisation.h"
#include "space/form.h"

#include <memory>

namespace harmap
{
  /**
   * The Form of a density stretch(n, d) + skew(t) in three invariants of
   * T = J M, with the columns T_u and T_v:
   *
   *   n = |T|^2,   d = R(det T),   t = T_u . T_v / d.
   *
   * If stretch is convex in (T, d) and skew in t, then all negative curvature
   * lies in the second derivatives of d and t, and convexifying scales these.
   * Physics has the members epsilon and has_skew(), metric(points) for M, and
   * the templates stretch(n, d) and skew(patch, t).
   */
  template <typename Physics>
  class ShapeEnergy : public Form
  {
  public:
    explicit ShapeEnergy(Physics physics)
      : Form({2, gradients_only, gradients_only, true})
      , physics(std::move(physics))
    {}

    Pack
    energy(const Points &points, const Pack *J) const override
    {
      Pack density;
      vectorised([&] {
        const Matrix2<Pack> T =
          Matrix2<Pack>(J[0], J[1], J[2], J[3]) * physics.metric(points);
        const Pack d = regularised(determinant(T), physics.epsilon);
        density = physics.stretch(contract(T, T), d);
        if (physics.has_skew())
          density +=
            physics.skew(points.patch, dot(T.column(0), T.column(1)) / d);
      });
      return density;
    }

    void
    evaluate(const Points &points,
             const Pack *J,
             Pack *flux,
             Pack *tangent) const override
    {
      if (tangent == nullptr)
        vectorised([&] { differentiate<false>(points, J, flux, nullptr, 0); });
      else
        evaluate_convexified(points, J, flux, tangent, 0);
    }

    void
    evaluate_convexified(const Points &points,
                         const Pack *J,
                         Pack *flux,
                         Pack *tangent,
                         const double share) const override
    {
      vectorised(
        [&] { differentiate<true>(points, J, flux, tangent, 1 - share); });
    }

  private:
    template <unsigned int n>
    using Twice = Dual<Dual<Pack, n>, n>;

    template <unsigned int n>
    static Twice<n>
    variable(const Pack &value, const unsigned int i)
    {
      return Twice<n>::variable(Dual<Pack, n>::variable(value, i), i);
    }

    /** The chain rule; index 2 i + j stands for J[i][j]. */
    template <bool with_tangent>
    void
    differentiate(const Points &points,
                  const Pack *J,
                  Pack *flux,
                  Pack *tangent,
                  const double kept) const
    {
      const Matrix2<Pack> M = physics.metric(points),
                          T = Matrix2<Pack>(J[0], J[1], J[2], J[3]) * M;
      const Twice<1> R =
        regularised(variable<1>(determinant(T), 0), physics.epsilon);
      const Pack d = R.value.value, R1 = R.value.slopes[0],
                 R2 = R.slopes[0].slopes[0], over_d = 1. / d;
      const Pack t = dot(T.column(0), T.column(1)) * over_d;
      const Twice<2> g =
        physics.stretch(variable<2>(contract(T, T), 0), variable<2>(d, 1));
      const Twice<1> h =
        physics.has_skew() ? physics.skew(points.patch, variable<1>(t, 0)) : 0.;
      const Pack g_n = g.value.slopes[0], g_d = g.value.slopes[1],
                 h_t = h.value.slopes[0];

      const Matrix2<Pack> dn = scaled(2., T * transpose(M)),
                          ddet = transpose(M * adjugate(T));
      const Matrix2<Pack> ds =
        Matrix2<Pack>(T[0][1], T[0][0], T[1][1], T[1][0]) * transpose(M);
      Pack n1[4], det1[4], d1[4], t1[4];
#pragma GCC unroll 4
      for (unsigned int a = 0; a < 4; ++a)
        {
          n1[a] = dn[a / 2][a % 2];
          det1[a] = ddet[a / 2][a % 2];
          d1[a] = R1 * det1[a];
          t1[a] = (ds[a / 2][a % 2] - t * d1[a]) * over_d;
          flux[a] = g_n * n1[a] + g_d * d1[a] + h_t * t1[a];
        }
      if constexpr (with_tangent)
        {
          // The factors of the second derivatives of T_u . T_v and of d.
          const Pack of_s = kept * h_t * over_d, of_d = kept * g_d - of_s * t;
          const Matrix2<Pack> within_rows =
            M * Matrix2<Pack>(2. * g_n, of_s, of_s, 2. * g_n) * transpose(M);
          const Pack across_rows = of_d * R1 * determinant(M);
#pragma GCC unroll 4
          for (unsigned int a = 0; a < 4; ++a)
            {
              const Pack by_n =
                g.slopes[0].slopes[0] * n1[a] + g.slopes[1].slopes[0] * d1[a];
              const Pack by_det =
                R1 * (g.slopes[1].slopes[0] * n1[a] +
                      g.slopes[1].slopes[1] * d1[a] - of_s * t1[a]) +
                of_d * R2 * det1[a];
              const Pack by_t = h.slopes[0].slopes[0] * t1[a] - of_s * d1[a];
#pragma GCC unroll 4
              for (unsigned int b = 0; b <= a; ++b)
                {
                  Pack entry = by_n * n1[b] + by_det * det1[b] + by_t * t1[b];
                  if (a / 2 == b / 2)
                    entry += within_rows[a % 2][b % 2];
                  else if (a % 2 != b % 2)
                    entry += b == 0 ? across_rows : -across_rows;
                  tangent[4 * a + b] = tangent[4 * b + a] = entry;
                }
            }
        }
    }

    Physics physics;
  };

  /** The base of a Physics whose density is stretch(n, d) alone. */
  struct WithoutSkew
  {
    static bool
    has_skew()
    {
      return false;
    }

    template <typename Number>
    static Number
    skew(unsigned int, const Number &)
    {
      return 0.;
    }
  };

  template <typename Physics>
  std::shared_ptr<const Form>
  shape_energy(Physics physics)
  {
    return std::make_shared<ShapeEnergy<Physics>>(std::move(physics));
  }
} // namespace harmap
