#include "forms/rotation_free.h"

namespace harmap::rotation_free
{
  namespace
  {
    Matrix2<Pack>
    given_jacobian(const Points &points)
    {
      Matrix2<Pack> J;
      J[0] = points.known[0].value;
      J[1] = points.known[1].value;
      return J;
    }

    /**
     * For a row v of the Jacobian with the multiplier p,
     *
     *   div(Phi) B : grad(v) + rot(Phi) (p + sigma rot(v)) + q rot(v):
     *
     * equation (29) of the paper (section 3.1.4), with the stabilisation of
     * equation (32).
     */
    struct Interior
      : FluxSignature<3, values_and_gradients, values_and_gradients>
    {
      Coefficient coefficient;
      double sigma;

      template <typename Number>
      void
      flux(const Points &points,
           const Jets<Number, 3> &u,
           Jets<Number, 3> &flux) const
      {
        const Matrix2<Number> gradient = jacobian(u);
        const Number strong =
                       contract(coefficient(given_jacobian(points)), gradient),
                     rotation = gradient[0][1] - gradient[1][0],
                     reaction = u[2].value() + sigma * rotation;
        test_jacobian(flux, {strong, reaction, -reaction, strong});
        flux[0].value() = flux[1].value() = 0.;
        flux[2].value() = rotation;
        flux[2].test_gradient({0., 0.});
      }
    };

    /** eta / h (v . t - dF/dt) (Phi . t), the last term of equation (32) with
     * the sign that makes it coercive. */
    struct BoundaryPenalty : FluxSignature<2, values_only, values_only>
    {
      double eta;
      unsigned int row;

      template <typename Number>
      void
      flux(const Points &points,
           const Jets<Number, 2> &v,
           Jets<Number, 2> &flux) const
      {
        const FacePoints &face = on_face(points);
        const Vector2<Pack> t{-face.normal[1], face.normal[0]};
        const Number miss = t[0] * v[0].value() + t[1] * v[1].value() -
                            Number(dot(points.known[2].gradient[row], t));
        for (unsigned int d = 0; d < 2; ++d)
          flux[d].value() = eta / face.width * t[d] * miss;
      }
    };

    /** q, whose integral gives the multiplier its zero mean. */
    struct MultiplierMean : FluxSignature<3, values_only, values_only>
    {
      template <typename Number>
      void
      flux(const Points &, const Jets<Number, 3> &, Jets<Number, 3> &flux) const
      {
        for (unsigned int c = 0; c < 3; ++c)
          flux[c].value() = c == 2 ? 1. : 0.;
      }
    };

    /** tr(B)^2 / |B|^2 - 1, whose least value sets sigma in section 3.1.4. */
    struct CordesMargin
    {
      Coefficient coefficient;

      template <typename Number>
      Number
      density(const Points &points, const Matrix2<Number> &) const
      {
        const Matrix2<Pack> B = coefficient(given_jacobian(points));
        return trace(B) * trace(B) / contract(B, B) - 1.;
      }
    };

    /** dx/dr : Phi, which projects the first guess. */
    struct JacobianMoments : FluxSignature<4, values_only, values_only>
    {
      template <typename Number>
      void
      flux(const Points &points,
           const Jets<Number, 4> &,
           Jets<Number, 4> &flux) const
      {
        for (unsigned int c = 0; c < 4; ++c)
          flux[c].value() = points.known[0].gradient[c / 2][c % 2];
      }
    };

    /** (grad x_row - v) . grad phi, which fits the map to the Jacobian. */
    struct MapRecovery : FluxSignature<1, gradients_only, gradients_only>
    {
      unsigned int row;

      template <typename Number>
      void
      flux(const Points &points,
           const Jets<Number, 1> &x,
           Jets<Number, 1> &flux) const
      {
        const Vector2<Pack> &v = points.known[row].value;
        flux[0].test_gradient({x[0].gradient()[0] - Number(v[0]),
                               x[0].gradient()[1] - Number(v[1])});
      }
    };

    Terms
    with_multiplier(Terms terms)
    {
      terms.has_multiplier = true;
      return terms;
    }
  } // namespace

  Terms
  system(const Coefficient coefficient,
         const double sigma,
         const double eta,
         const unsigned int row)
  {
    return with_multiplier({flux_form(Interior{{}, coefficient, sigma}),
                            nullptr,
                            flux_form(BoundaryPenalty{{}, eta, row})});
  }

  Terms
  multiplier_mean()
  {
    return with_multiplier({flux_form(MultiplierMean())});
  }

  Terms
  cordes_margin(const Coefficient coefficient)
  {
    return {energy_form(CordesMargin{coefficient})};
  }

  Terms
  jacobian_moments()
  {
    return {flux_form(JacobianMoments())};
  }

  Terms
  map_recovery(const unsigned int row)
  {
    return {flux_form(MapRecovery{{}, row})};
  }
} // namespace harmap::rotation_free
