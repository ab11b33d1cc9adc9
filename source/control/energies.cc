#include "control/energies.h"

#include "control/pointwise_parts.h"
#include "control/split_energy.h"

namespace harmap
{
  namespace
  {
    /** The weight of the terms that keep a map from folding: small enough to
     * leave a good map nearly as it is. */
    constexpr double fold_guard = 0.02;

    /** The share of the pressure that the angles' guard grows by; without it,
     * cells shear to meet their sizes. */
    constexpr double guard_share = 0.2;

    /** At the least sine itself, the bound's slope is 16 times this, and
     * outweighs the pressure. */
    constexpr double bound_weight = 0.3;

    /** Equation (46) of the paper for the inverse map, |ds/dx|^2 / 2 over the
     * region, pulled back; the pressure and the guards are not in the paper. */
    struct MapEnergy
    {
      double pressure;
      double mean_det;
      std::vector<double> least_sines;

      Penalties
      operator()(const Points &points) const
      {
        // |J adj S|^2 / det J, also where a control map on its way is folded.
        const Matrix2<Pack> &S = points.known[0].gradient;
        const Pack sign = where_positive(determinant(S), 1., -1.),
                   det_s = sign * determinant(S),
                   mean = mean_det / determinant(points.frame);
        Penalties result{
          {adjugate(S) * Matrix2<Pack>(sign, 0., 0., 1.),
           0.5 * det_s,
           0.,
           pressure * mean * (1. + vertex_weight * at_vertex(points)),
           mean * det_s}};
        // The guards grow with the pressure, which would else flatten and shear
        // cells to meet their sizes.
        result.stretch.distortion += fold_guard * result.stretch.pressure;
        result.angle.add(
          angle_guard * (det_s + guard_share * result.stretch.pressure), 0.);
        if (!least_sines.empty())
          {

            result.angle.level = least_sines[points.patch];
            result.angle.bound =
              bound_weight * (det_s + result.stretch.pressure);
          }
        return result;
      }
    };

    /** A symmetric matrix, shifted by a share of its negative eigenvalue. */
    Matrix2<Pack>
    lifted(const Matrix2<Pack> &H, const double share)
    {
      const Pack gap = 0.5 * (H[0][0] - H[1][1]),
                 least = 0.5 * trace(H) - sqrt(gap * gap + H[0][1] * H[0][1]);
      return H + scaled(where_positive(least, 0., -share * least),
                        Matrix2<Pack>::identity());
    }

    /** The energy density omega(x) e(J), from that of e: equation (56) of the
     * paper (section 4.4). */
    class Weighted : public ConvexifiedEnergy
    {
    public:
      Weighted(std::shared_ptr<const Form> plain,
               std::shared_ptr<const Monitor> monitor,
               const double power)
        : ConvexifiedEnergy(values_and_gradients)
        , plain(std::move(plain))
        , monitor(std::move(monitor))
        , power(power)
      {}

      /** Drops the share of the mixed derivatives, and of the negative
       * curvature of omega and of e. */
      void
      evaluate_convexified(const Points &points,
                           const Pack *u,
                           Pack *flux,
                           Pack *tangent,
                           const double share) const override
      {
        const Monitor::Values omega = monitor->at({u[0], u[3]}, power);
        const Matrix2<Pack> curvature = lifted(omega.hessian, share);
        const Pack J[4] = {u[1], u[2], u[4], u[5]},
                   e = plain->energy(points, J);
        Pack e_J[4], e_JJ[16];
        if (share > 0)
          plain->evaluate_convexified(points, J, e_J, e_JJ, share);
        else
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
                tangent[6 * i + j] =
                  is_value(j) ?
                    curvature[i / 3][j / 3] * e :
                    (1 - share) * omega.gradient[i / 3] * e_J[entry(j)];
              else
                tangent[6 * i + j] =
                  is_value(j) ?
                    (1 - share) * omega.gradient[j / 3] * e_J[entry(i)] :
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

    /** tr(S D S^T) / 2, equation (46) of the paper, and the guards. */
    struct ControlMapEnergy
    {
      TensorField field;
      double strength;

      template <typename Number>
      Number
      density(const Points &points, const Matrix2<Number> &S) const
      {
        const Matrix2<Pack> D = weakened(field(points), strength);
        const Matrix2<Number> M = S * points.frame;
        const Number inverse_det = 1. / unfolded(determinant(S)),
                     cotangent = dot(M.column(0), M.column(1)) * inverse_det *
                                 (1. / determinant(points.frame));
        return 0.5 * contract(S * D, S) +
               0.25 * fold_guard * trace(D) *
                 (contract(S, S) * inverse_det + cotangent * cotangent);
      }
    };
  } // namespace

  std::shared_ptr<const Form>
  map_energy(const MapDiffusivity &diffusivity,
             const double reference_area,
             const std::vector<double> &least_sines,
             const double strength)
  {
    const CellSize &size = diffusivity.cell_size;
    auto form = split_energy(MapEnergy{
      reference_area * size.exponent_at(strength), size.mean, least_sines});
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
} // namespace harmap
