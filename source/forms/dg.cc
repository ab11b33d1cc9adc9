#include "forms/dg.h"

namespace harmap
{
  namespace
  {
    /**
     * The C0-DG scheme, equation (33) of the paper (section 3.1.5), is
     *
     *   integral over the cells of Laplace(phi_i) B : H(x_i)
     *   + that over the interfaces of eta / h [grad x_i] . [grad phi_i]
     *
     * set to zero. This is the first integrand.
     */
    template <unsigned int n>
    struct StrongForm : FluxSignature<n, gradients_and_hessians, hessians_only>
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
            const Number strong = contract(B, x[i].hessian());
            flux[i].test_hessian({strong, 0., 0., strong});
          }
      }
    };

    /** The second: eta / h [grad x_i] . [grad phi_i]. */
    template <unsigned int n>
    struct JumpPenalty : FluxSignature<2 * n, gradients_only, gradients_only>
    {
      double eta;

      template <typename Number>
      void
      flux(const Points &points,
           const Jets<Number, 2 * n> &x,
           Jets<Number, 2 * n> &flux) const
      {
        const Pack penalty = eta / on_face(points).width;
        for (unsigned int i = 0; i < n; ++i)
          {
            const Vector2<Number> jump = gradient_jump(x, i);
            flux[i].test_gradient({penalty * jump[0], penalty * jump[1]});
            flux[n + i].test_gradient({-penalty * jump[0], -penalty * jump[1]});
          }
      }
    };
  } // namespace

  Terms
  dg_terms(const Coefficient coefficient, const double eta)
  {
    return {flux_form(StrongForm<2>{{}, coefficient}),
            flux_form(JumpPenalty<2>{{}, eta})};
  }

  Terms
  frozen_dg_terms(const Coefficient coefficient, const double eta)
  {
    return {flux_form(StrongForm<1>{{}, coefficient}),
            flux_form(JumpPenalty<1>{{}, eta})};
  }
} // namespace harmap
