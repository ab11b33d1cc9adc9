#include "control/system.h"

#include "control/pointwise_parts.h"

namespace harmap
{
  namespace
  {
    template <typename Number>
    constexpr bool has_slopes = !std::is_same_v<Number, Pack>;

    /** Zero, with the derivatives of a number. */
    template <typename Number>
    Number
    variation(const Number &a)
    {
      return a - Number(value_of(a));
    }

    /** The user's tensor, with its derivatives by the first few arguments. */
    template <typename Number>
    Matrix2<Number>
    user_tensor(const UserDiffusivity &user,
                const std::array<Number, 4> &arguments,
                const unsigned int n_varying)
    {
      const std::array<Pack, 4> at{value_of(arguments[0]),
                                   value_of(arguments[1]),
                                   value_of(arguments[2]),
                                   value_of(arguments[3])};
      Matrix2<Number> D = scaled(Number(1.), user.value(at));
      for (unsigned int k = 0; has_slopes<Number> && k < n_varying; ++k)
        D = D + scaled(variation(arguments[k]), user.slope(at, k));
      return D;
    }

    template <typename Number>
    Number
    size_factor(const CellSize &size,
                const double exponent,
                const Points &points,
                const Number &det)
    {
      return exponent == 0 ?
               Number(1.) :
               pow(det * (determinant(points.frame) / size.mean), exponent);
    }

    /** Adds to x's flux a pressure at the patch vertices, which draws det J to
     * its mean. */
    template <typename Number, typename Known>
    Matrix2<Number>
    with_vertex_pressure(const Matrix2<Number> &flux,
                         const CellSize &size,
                         const double exponent,
                         const Points &points,
                         const Matrix2<Number> &J,
                         const Matrix2<Known> &S)
    {
      const Pack weight = vertex_weight * exponent * at_vertex(points);
      if (weight.sum() == 0)
        return flux;
      return flux + scaled(-weight *
                             logarithm(determinant(J) *
                                       (determinant(points.frame) / size.mean)),
                           transpose(adjugate(S)));
    }

    /**
     * D^x at a strength, and the flux of x's equation,
     *
     *   integral of S C D^x C^T : d(phi)/dr / det J = 0,
     *
     * for J = dx/dr, C = adj J and S = ds/dr. It is equation (41) of the paper,
     * with the test functions' gradient by r in place of that by s.
     */
    struct MapFlux
    {
      MapDiffusivity D;
      double strength;
      double exponent = -D.cell_size.exponent_at(strength);

      /** For a D^x that depends on the cell size alone. */
      template <typename Number, typename Known>
      Matrix2<Number>
      isotropic(const Points &points,
                const Matrix2<Number> &J,
                const Matrix2<Known> &S) const
      {
        const Number det = unfolded(determinant(J));
        return with_vertex_pressure(
          scaled(size_factor(D.cell_size, exponent, points, det) / det,
                 S * adjugate(transpose(J) * J)),
          D.cell_size,
          -exponent,
          points,
          J,
          S);
      }

      /** @p at holds x and s, of which the first few vary. */
      template <typename Number, typename Known>
      Matrix2<Number>
      general(const Points &points,
              const std::array<Number, 4> &at,
              const unsigned int n_varying,
              const Matrix2<Number> &J,
              const Matrix2<Known> &S) const
      {
        const Number det = unfolded(determinant(J));
        Number factor = size_factor(D.cell_size, exponent, points, det) / det;
        if (D.monitor)
          {
            const Monitor::Values m =
              D.monitor->at({value_of(at[0]), value_of(at[1])}, strength);
            factor =
              factor * (Number(m.value) + m.gradient[0] * variation(at[0]) +
                        m.gradient[1] * variation(at[1]));
          }
        const Matrix2<Number> C = adjugate(J);
        return with_vertex_pressure(
          scaled(factor,
                 S *
                   ((D.user ? C * weakened(user_tensor(*D.user, at, n_varying),
                                           strength) :
                              C) *
                    transpose(C))),
          D.cell_size,
          -exponent,
          points,
          J,
          S);
      }
    };

    template <bool reads_position>
    struct MapEquation : DivergenceForm<2, reads_position>
    {
      MapFlux of_map;

      template <typename Number>
      void
      flux(const Points &points,
           const Jets<Number, 2> &x,
           Jets<Number, 2> &flux) const
      {
        const KnownMap &s = points.known[0];
        if constexpr (reads_position)
          test_jacobian(flux,
                        of_map.general<Number>(
                          points,
                          {x[0].value(), x[1].value(), s.value[0], s.value[1]},
                          2,
                          jacobian(x),
                          s.gradient));
        else
          test_jacobian(flux,
                        of_map.isotropic(points, jacobian(x), s.gradient));
      }
    };

    /** The integral of S D^s : d(phi)/dr = 0, equation (42) of the paper. */
    struct ControlMapEquation : DivergenceForm<2, false>
    {
      TensorField D;
      double strength;

      template <typename Number>
      void
      flux(const Points &points,
           const Jets<Number, 2> &s,
           Jets<Number, 2> &flux) const
      {
        test_jacobian(flux, jacobian(s) * weakened(D(points), strength));
      }
    };

    /** The sum of the two, equation (40) of the paper. */
    struct CoupledEquations : DivergenceForm<4, true>
    {
      MapFlux of_map;
      ControlDiffusivity D;
      double exponent = D.cell_size.exponent_at(of_map.strength);

      template <typename Number>
      void
      flux(const Points &points,
           const Jets<Number, 4> &u,
           Jets<Number, 4> &flux) const
      {
        const Matrix2<Number> J = jacobian(u), S = jacobian(u, 2);
        test_jacobian(
          flux,
          with_vertex_pressure(
            of_map.general<Number>(
              points,
              {u[0].value(), u[1].value(), u[2].value(), u[3].value()},
              4,
              J,
              S),
            D.cell_size,
            exponent,
            points,
            J,
            S));

        Matrix2<Number> F =
          scaled(size_factor(D.cell_size, exponent, points, determinant(J)), S);
        if (D.given)
          F = F * weakened(D.given(points), of_map.strength);
        if (D.user)
          F = F * weakened(user_tensor<Number>(*D.user,
                                               {u[0].value(),
                                                u[1].value(),
                                                points.reference[0],
                                                points.reference[1]},
                                               2),
                           of_map.strength);
        test_jacobian(flux, F, 2);
      }
    };
  } // namespace

  std::shared_ptr<const Form>
  map_form(const MapDiffusivity &diffusivity, const double strength)
  {
    const MapFlux flux{diffusivity, strength};
    return diffusivity.monitor || diffusivity.user ?
             flux_form(MapEquation<true>{{}, flux}) :
             flux_form(MapEquation<false>{{}, flux});
  }

  std::shared_ptr<const Form>
  control_map_form(const TensorField &diffusivity, const double strength)
  {
    return flux_form(ControlMapEquation{{}, diffusivity, strength});
  }

  std::shared_ptr<const Form>
  coupled_form(const MapDiffusivity &of_map,
               const ControlDiffusivity &of_control_map,
               const double strength)
  {
    return flux_form(CoupledEquations{{}, {of_map, strength}, of_control_map});
  }
} // namespace harmap
