#include "forms/hessian_recovery.h"

/**
 * Equation (25) of the paper (section 3.1.3), in x and the Hessians H_i:
 *
 *   integral of phi_i B : H_i = 0,
 *   integral of H_i : Phi + grad(x_i) . div(Phi)
 *     = integral over the boundary of grad(x_i) . Phi n.
 *
 * Equation is the first line. ByParts and BoundaryTerm make the second, for
 * Phi = E phi.
 */
namespace harmap::hessian_recovery
{
  namespace
  {
    /** The symmetric matrix E for which H : E is entry k of H. */
    Matrix2<double>
    selector(const unsigned int k)
    {
      const double mixed = k == 1 ? 0.5 : 0;
      return {k == 0 ? 1. : 0., mixed, mixed, k == 2 ? 1. : 0.};
    }

    Matrix2<Pack>
    given_hessian(const Points &points, const unsigned int i)
    {
      const auto entry = [&](const unsigned int k) {
        return points.known[k].value[i];
      };
      return {entry(0), entry(1), entry(1), entry(2)};
    }

    template <typename Number>
    Matrix2<Pack>
    held_constant(const Matrix2<Number> &B)
    {
      return {value_of(B[0][0]),
              value_of(B[0][1]),
              value_of(B[1][0]),
              value_of(B[1][1])};
    }

    /** - grad(u) . E grad(phi). */
    struct ByParts : FluxSignature<1, gradients_only, gradients_only>
    {
      Matrix2<double> E;

      template <typename Number>
      void
      flux(const Points &,
           const Jets<Number, 1> &u,
           Jets<Number, 1> &flux) const
      {
        flux[0].test_gradient(scaled(-1., E) * u[0].gradient());
      }
    };

    /** grad(u) . E n phi, on the boundary. */
    struct BoundaryTerm : FluxSignature<1, gradients_only, values_only>
    {
      Matrix2<double> E;

      template <typename Number>
      void
      flux(const Points &points,
           const Jets<Number, 1> &u,
           Jets<Number, 1> &flux) const
      {
        flux[0].value() = dot(E * on_face(points).normal, u[0].gradient());
      }
    };

    /** phi_i B(x) : H_i. */
    struct Equation : FluxSignature<2, gradients_only, values_only>
    {
      Coefficient coefficient;

      template <typename Number>
      void
      flux(const Points &points,
           const Jets<Number, 2> &x,
           Jets<Number, 2> &flux) const
      {
        const Matrix2<Number> B = coefficient(jacobian(x));
        for (unsigned int i = 0; i < 2; ++i)
          flux[i].value() = contract(B, given_hessian(points, i));
      }
    };

    /** Its derivative by entry k of H_i. */
    struct WeightedMass : FluxSignature<1, values_only, values_only>
    {
      Coefficient coefficient;
      unsigned int k;

      template <typename Number>
      void
      flux(const Points &points,
           const Jets<Number, 1> &h,
           Jets<Number, 1> &flux) const
      {
        const Matrix2<Pack> B = coefficient(points.known[0].gradient);
        flux[0].value() =
          (k == 1 ? B[0][1] + B[1][0] : B[k / 2][k / 2]) * h[0].value();
      }
    };

    /** phi_i B : H(x_i) with B held constant, and for a map, the equation. */
    template <unsigned int n>
    struct CellHessian : FluxSignature<n, gradients_and_hessians, values_only>
    {
      Coefficient coefficient;

      template <typename Number>
      void
      flux(const Points &points,
           const Jets<Number, n> &x,
           Jets<Number, n> &flux) const
      {
        const auto B = coefficient.at<n>(points, x);
        for (unsigned int i = 0; i < n; ++i)
          {
            flux[i].value() = contract(held_constant(B), x[i].hessian());
            if constexpr (n == 2)
              flux[i].value() += contract(B, given_hessian(points, i));
          }
      }
    };

    /** - phi_i mean(B) n . [grad x_i], the Hessian's part on an interface. */
    template <unsigned int n>
    struct KinkHessian : FluxSignature<2 * n, gradients_only, values_only>
    {
      Coefficient coefficient;

      template <typename Number>
      void
      flux(const Points &points,
           const Jets<Number, 2 * n> &x,
           Jets<Number, 2 * n> &flux) const
      {
        const Matrix2<Pack> sum =
          held_constant(coefficient.at<n>(points, x, 0)) +
          held_constant(coefficient.at<n>(points, x, 1));
        for (unsigned int i = 0; i < n; ++i)
          {
            flux[i].value() =
              -0.5 * dot(sum * on_face(points).normal, gradient_jump(x, i));
            // phi is continuous, so the first side serves.
            flux[n + i].value() = 0.;
          }
      }
    };

    template <unsigned int n>
    Terms
    distributional_hessian(const Coefficient coefficient)
    {
      return {flux_form(CellHessian<n>{{}, coefficient}),
              flux_form(KinkHessian<n>{{}, coefficient})};
    }
  } // namespace

  Terms
  weak_derivative(const unsigned int k)
  {
    return {flux_form(ByParts{{}, selector(k)}),
            nullptr,
            flux_form(BoundaryTerm{{}, selector(k)})};
  }

  Terms
  equation(const Coefficient coefficient)
  {
    return {flux_form(Equation{{}, coefficient})};
  }

  Terms
  weighted_mass(const Coefficient coefficient, const unsigned int k)
  {
    return {flux_form(WeightedMass{{}, coefficient, k})};
  }

  Terms
  sparse_counterpart(const Coefficient coefficient)
  {
    return distributional_hessian<2>(coefficient);
  }

  Terms
  frozen_sparse_counterpart(const Coefficient coefficient)
  {
    return distributional_hessian<1>(coefficient);
  }
} // namespace harmap::hessian_recovery
