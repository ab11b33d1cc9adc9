#include "forms/harmonic.h"

#include "forms/pointwise.h"
#include "forms/shape_energy.h"

#include <algorithm>

namespace harmap
{
  namespace
  {
    /** The energy |du/dr|^2 / 2 of a scalar. Its minimiser, for each component,
     * is the first guess of the paper's section 3.4. */
    struct Dirichlet : Form
    {
      Dirichlet()
        : Form({1, gradients_only, gradients_only, true})
      {}

      void
      evaluate(const Points &,
               const Pack *gradient,
               Pack *flux,
               Pack *tangent) const override
      {
        std::copy_n(gradient, 2, flux);
        for (unsigned int k = 0; tangent != nullptr && k < 4; ++k)
          tangent[k] = k % 3 == 0 ? 1. : 0.;
      }

      Pack
      energy(const Points &, const Pack *gradient) const override
      {
        return 0.5 * (gradient[0] * gradient[0] + gradient[1] * gradient[1]);
      }
    };

    /**
     * The harmonic inverse in weak form, pulled back to the reference domain:
     *
     *   integral of A(J) : d(phi)/dr / R(det J) = 0,   A = adj(J^T J).
     *
     * Equation (35) of the paper (section 3.2), with R of equation (36).
     */
    struct Weak : FluxSignature<2, gradients_only, gradients_only>
    {
      double epsilon;

      template <typename Number>
      void
      flux(const Points &,
           const Jets<Number, 2> &x,
           Jets<Number, 2> &flux) const
      {
        const Matrix2<Number> J = jacobian(x), A = adjugate(transpose(J) * J);
        const Number weight = through(determinant(J), [&](const auto &d) {
          return 1. / regularised(d, epsilon);
        });
        test_jacobian(flux, scaled(weight, A));
      }
    };

    /**
     * Winslow's energy, equation (8) of the paper (section 2.1):
     *
     *   integral of tr(J^T J) / (2 R(det J)).
     */
    struct Winslow : WithoutSkew
    {
      double epsilon;

      static Matrix2<Pack>
      metric(const Points &)
      {
        return Matrix2<Pack>::identity();
      }

      template <typename Number>
      static Number
      stretch(const Number &n, const Number &d)
      {
        return 0.5 * n / d;
      }
    };
  } // namespace

  std::shared_ptr<const Form>
  laplace_form()
  {
    return std::make_shared<Dirichlet>();
  }

  std::shared_ptr<const Form>
  weak_form(const double epsilon)
  {
    return flux_form(Weak{{}, epsilon});
  }

  std::shared_ptr<const Form>
  winslow_form(const double epsilon)
  {
    return shape_energy(Winslow{{}, epsilon});
  }
} // namespace harmap
