#include "control/energies.h"

#include "control/pointwise_parts.h"

namespace harmap
{
  namespace
  {
    const double angle_guard = 0.05, fold_guard = 0.02, wall_weight = 500,
                 wall_size = 10, near_weight = 3;

    Pack
    logarithm(const Pack &a)
    {
      return by_lane(
        [&](const unsigned int lane) { return std::log(a[lane]); });
    }

    template <typename Number, unsigned int n>
    Dual<Number, n>
    logarithm(const Dual<Number, n> &a)
    {
      return a.chained(logarithm(a.value), 1. / a.value);
    }

    /** The squared cotangent of the angle between the knot lines, for a
     * Jacobian by the reference coordinates. */
    template <typename Number>
    Number
    squared_cotangent(const Points &points,
                      const Matrix2<Number> &J,
                      const Number &inverse_det)
    {
      const Matrix2<Number> M = J * points.frame;
      const Number cotangent = dot(M.column(0), M.column(1)) * inverse_det *
                               (1. / determinant(points.frame));
      return cotangent * cotangent;
    }

    struct MapEnergy
    {
      double pressure;
      double mean_det;

      template <typename Number>
      Number
      density(const Points &points, const Matrix2<Number> &J) const
      {
        const Matrix2<Pack> &S = points.known[0].gradient;
        const Number det = unfolded(determinant(J)), inverse_det = 1. / det;
        const Matrix2<Number> Q = S * adjugate(J);
        const Pack det_s = determinant(S), per_mu = determinant(points.frame);
        const Number energy = 0.5 * contract(Q, Q) * inverse_det +
                              angle_guard *
                                where_positive(det_s, det_s, -det_s) *
                                squared_cotangent(points, J, inverse_det);
        if (pressure == 0)
          return energy;
        const Number size = det * (per_mu / mean_det);
        return energy + (pressure * mean_det / per_mu) *
                          (size * logarithm(size) - size + Number(1.));
      }
    };

    /** The energy density omega(x) e(J), from that of e. */
    class Weighted : public Form
    {
    public:
      Weighted(std::shared_ptr<const Form> plain,
               std::shared_ptr<const Monitor> monitor,
               const double power)
        : Form({2, values_and_gradients, values_and_gradients, true})
        , plain(std::move(plain))
        , monitor(std::move(monitor))
        , power(power)
      {}

      void
      evaluate(const Points &points,
               const Pack *u,
               Pack *flux,
               Pack *tangent) const override
      {
        const Monitor::Values omega = monitor->at({u[0], u[3]}, power);
        const Pack J[4] = {u[1], u[2], u[4], u[5]},
                   e = plain->energy(points, J);
        Pack e_J[4], e_JJ[16];
        plain->evaluate(points, J, e_J, tangent != nullptr ? e_JJ : nullptr);

        // Unknown i is component i / 3 of x, or else an entry of J.
        const auto is_value = [](const unsigned int i) { return i % 3 == 0; };
        const auto entry = [](const unsigned int i) { return i - 1 - i / 3; };
        for (unsigned int i = 0; i < 6; ++i)
          {
            flux[i] = is_value(i) ? omega.gradient[i / 3] * e :
                                    omega.value * e_J[entry(i)];
            for (unsigned int j = 0; tangent != nullptr && j < 6; ++j)
              if (is_value(i))
                tangent[6 * i + j] = is_value(j) ?
                                       omega.hessian[i / 3][j / 3] * e :
                                       omega.gradient[i / 3] * e_J[entry(j)];
              else
                tangent[6 * i + j] =
                  is_value(j) ? omega.gradient[j / 3] * e_J[entry(i)] :
                                omega.value * e_JJ[4 * entry(i) + entry(j)];
          }
      }

      Pack
      energy(const Points &points, const Pack *u) const override
      {
        const Pack J[4] = {u[1], u[2], u[4], u[5]};
        return monitor->at({u[0], u[3]}, power).value *
               plain->energy(points, J);
      }

    private:
      std::shared_ptr<const Form> plain;
      std::shared_ptr<const Monitor> monitor;
      double power;
    };

    struct ControlMapEnergy
    {
      TensorField field;
      double strength;

      template <typename Number>
      Number
      density(const Points &points, const Matrix2<Number> &S) const
      {
        const Matrix2<Pack> D = weakened(field(points), strength);
        const Number inverse_det = 1. / unfolded(determinant(S));
        return 0.5 * contract(S * D, S) +
               0.25 * fold_guard * trace(D) *
                 (contract(S, S) * inverse_det +
                  squared_cotangent(points, S, inverse_det));
      }
    };

    struct RightAngleEnergy
    {
      std::vector<unsigned int> wall_sides;
      double strength;

      template <typename Number>
      Number
      density(const Points &points, const Matrix2<Number> &J) const
      {
        const Matrix2<Pack> back = inverse(points.known[0].gradient);
        const Matrix2<Number> T = J * back;
        const Number det = unfolded(determinant(T)), inverse_det = 1. / det,
                     size = det + inverse_det - Number(2.);
        const Number distortion =
          0.5 * contract(T, T) * inverse_det + 0.25 * size;
        const unsigned int side = wall_sides[points.patch];
        if (side == no_index)
          return distortion;

        const Pack depth =
          side % 2 == 0 ? points.local[side / 2] : 1. - points.local[side / 2];
        const Pack on_wall = where_positive(1e-13 - depth, 1., 0.);
        const Number cotangent =
          squared_cotangent(points, J, inverse_det * determinant(back));
        const Number cosine = cotangent / (cotangent + Number(1.));
        // The size term keeps the penalty from collapsing the knot line that
        // leaves a corner.
        return distortion +
               (near_weight * strength * exp(-12. * depth) +
                std::pow(wall_weight, strength) * on_wall) *
                 cosine +
               angle_guard * cotangent + wall_size * on_wall * size;
      }
    };
  } // namespace

  std::shared_ptr<const Form>
  map_energy(const MapDiffusivity &diffusivity,
             const double reference_area,
             const double strength)
  {
    const CellSize &size = diffusivity.cell_size;
    auto form = energy_form(
      MapEnergy{reference_area * size.exponent_at(strength), size.mean});
    if (diffusivity.monitor)
      return std::make_shared<Weighted>(
        std::move(form), diffusivity.monitor, strength);
    return form;
  }

  std::shared_ptr<const Form>
  control_map_energy(const TensorField &diffusivity, const double strength)
  {
    return energy_form(ControlMapEnergy{diffusivity, strength});
  }

  std::shared_ptr<const Form>
  right_angle_energy(std::vector<unsigned int> wall_sides,
                     const double strength)
  {
    return energy_form(RightAngleEnergy{std::move(wall_sides), strength});
  }
} // namespace harmap
