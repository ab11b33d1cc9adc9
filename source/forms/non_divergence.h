#pragma once
#include "forms/pointwise.h"
#include "space/cells/element.h"

#include <harmap/solver/parameters.h>

/**
 * What the schemes for the strong form A(J) : H(x_i) = 0 share, equation (11)
 * of the paper. docs/method.md names the paper and lists its equations.
 */
namespace harmap
{
  /** u phi, by which the mixed schemes project onto the space. */
  struct Mass
  {
    static constexpr unsigned int n_components = 1;
    static constexpr Derivatives trial = values_only, test = values_only;

    template <typename Number>
    void
    flux(const Points &, const Jets<Number, 1> &u, Jets<Number, 1> &flux) const
    {
      flux[0].value() = u[0].value();
    }
  };

  /**
   * The coefficient of the Hessian,
   *
   *   B = gamma(A + mu I) (A + shift I),
   *
   * with A = adj(J^T J) and gamma(B) = tr B / |B|^2: equations (15), (19) and,
   * for shift = mu, (23) of the paper.
   */
  struct Coefficient
  {
    double mu;
    double shift;

    template <typename Number>
    Matrix2<Number>
    operator()(const Matrix2<Number> &J) const
    {
      const Number a = dot(J.column(1), J.column(1)),
                   b = -dot(J.column(0), J.column(1)),
                   c = dot(J.column(0), J.column(0));
      const Number a_mu = a + Number(mu), c_mu = c + Number(mu);
      const Number gamma =
        (a_mu + c_mu) / (a_mu * a_mu + 2. * (b * b) + c_mu * c_mu);
      const Number off_diagonal = gamma * b;
      return {gamma * (a + Number(shift)),
              off_diagonal,
              off_diagonal,
              gamma * (c + Number(shift))};
    }

    /**
     * For a form with two components, at the unknown map. A form with one acts
     * on each component of a map, and is frozen at the known map of this index.
     */
    template <std::size_t n, typename Number, std::size_t m>
    auto
    at(const Points &points,
       const Jets<Number, m> &u,
       const unsigned int side = 0) const
    {
      if constexpr (n == 2)
        return (*this)(jacobian(u, 2 * side));
      else
        return (*this)(points.known[side].gradient);
    }
  };

  /** The coefficients that Solver/Iteration calls for. */
  struct Coefficients
  {
    /** In a fixed-point step, equation (22), the shift on the new iterate
     * cancels that on the old one at the solution. */
    explicit Coefficients(const SolverParameters &parameters,
                          const bool exact_jacobian = false)
    {
      const bool newton =
        parameters.iteration == SolverParameters::Iteration::newton;
      const double mu =
        newton ? parameters.newton_mu : parameters.fixed_point_mu;
      are_frozen = !newton && !exact_jacobian;
      residual = {mu, newton ? mu : 0};
      linearised = are_frozen ? Coefficient{mu, mu} : residual;
    }

    /** Whether the linearisation holds the coefficient constant. */
    bool are_frozen;
    Coefficient residual, linearised;
  };

  /** The points of a form that Terms puts on faces. */
  inline const FacePoints &
  on_face(const Points &points)
  {
    return static_cast<const FacePoints &>(points);
  }

  /** The jump of a component's gradient across an interface. */
  template <typename Number, std::size_t m>
  Vector2<Number>
  gradient_jump(const Jets<Number, m> &u, const unsigned int i)
  {
    return {u[i].entries[1] - u[i + m / 2].entries[1],
            u[i].entries[2] - u[i + m / 2].entries[2]};
  }
} // namespace harmap
