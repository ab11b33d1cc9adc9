#include "forms/harmonic.h"

#include "forms/pointwise.h"
#include "forms/regularisation.h"

namespace harmap
{
  namespace
  {
    struct FirstOrder
    {
      static constexpr unsigned int n_components = 2;
      static constexpr Derivatives trial = gradients_only,
                                   test = gradients_only;
    };

    struct Laplace : FirstOrder
    {
      template <typename Number>
      void
      flux(const Points &,
           const Jets<Number, 2> &x,
           Jets<Number, 2> &flux) const
      {
        test_jacobian(flux, jacobian(x));
      }
    };

    struct Weak : FirstOrder
    {
      double epsilon;

      template <typename Number>
      void
      flux(const Points &,
           const Jets<Number, 2> &x,
           Jets<Number, 2> &flux) const
      {
        const Matrix2<Number> J = jacobian(x), A = adjugate(transpose(J) * J);
        test_jacobian(flux,
                      scaled(1. / regularised(determinant(J), epsilon), A));
      }
    };

    struct Winslow
    {
      double epsilon;

      template <typename Number>
      Number
      density(const Points &, const Matrix2<Number> &J) const
      {
        return 0.5 * contract(J, J) / regularised(determinant(J), epsilon);
      }
    };
  } // namespace

  std::shared_ptr<const Form>
  laplace_form()
  {
    return flux_form(Laplace{});
  }

  std::shared_ptr<const Form>
  weak_form(const double epsilon)
  {
    return flux_form(Weak{{}, epsilon});
  }

  std::shared_ptr<const Form>
  winslow_form(const double epsilon)
  {
    return energy_form(Winslow{epsilon});
  }
} // namespace harmap
