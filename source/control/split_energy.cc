#include "control/split_energy.h"

#include "control/pointwise_parts.h"
#include "forms/shape_energy.h"

namespace harmap
{
  namespace
  {
    struct AngleShape : AnglePenalty
    {
      static constexpr double epsilon = 0;

      static Matrix2<Pack>
      metric(const Points &points)
      {
        return points.frame;
      }

      static bool
      has_skew()
      {
        return true;
      }

      template <typename Number>
      static Number
      stretch(const Number &, const Number &)
      {
        return 0.;
      }

      template <typename Number>
      Number
      skew(unsigned int, const Number &t) const
      {
        Number parabola =
          t * (quadratic * t + Number(linear)) + Number(constant);
        if (level == 0)
          return parabola;
        Number power = level * level * (1. + t * t);
        for (unsigned int k = 0; k < 3; ++k)
          power = power * power;
        return parabola + bound * power;
      }
    };

    struct StretchShape : StretchPenalty, WithoutSkew
    {
      static constexpr double epsilon = 0;

      Matrix2<Pack>
      metric(const Points &) const
      {
        return M;
      }

      template <typename Number>
      Number
      stretch(const Number &n, const Number &d) const
      {
        Number density =
          (distortion * n + Number(size)) * (1. / d) + size * (d - Number(2.));
        if (pressure.sum() == 0)
          return density;
        const Number e = d * (1. / mean);
        return density + pressure * (e * logarithm(e) - e + Number(1.));
      }
    };

    class SplitEnergy : public ConvexifiedEnergy
    {
    public:
      explicit SplitEnergy(std::function<Penalties(const Points &)> penalties)
        : ConvexifiedEnergy(gradients_only)
        , penalties(std::move(penalties))
      {}

      Pack
      energy(const Points &points, const Pack *J) const override
      {
        const Penalties here = penalties(points);
        return ShapeEnergy(StretchShape{here.stretch, {}}).energy(points, J) +
               ShapeEnergy(AngleShape{here.angle}).energy(points, J);
      }

      void
      evaluate_convexified(const Points &points,
                           const Pack *J,
                           Pack *flux,
                           Pack *tangent,
                           const double share) const override
      {
        const Penalties here = penalties(points);
        const auto differentiate =
          [&](const Form &part, Pack *first, Pack *second) {
            if (tangent == nullptr)
              part.evaluate(points, J, first, nullptr);
            else
              part.evaluate_convexified(points, J, first, second, share);
          };
        Pack angle_flux[4], angle_tangent[16];
        differentiate(
          ShapeEnergy(StretchShape{here.stretch, {}}), flux, tangent);
        differentiate(
          ShapeEnergy(AngleShape{here.angle}), angle_flux, angle_tangent);
        for (unsigned int k = 0; k < 4; ++k)
          flux[k] += angle_flux[k];
        for (unsigned int k = 0; tangent != nullptr && k < 16; ++k)
          tangent[k] += angle_tangent[k];
      }

    private:
      std::function<Penalties(const Points &)> penalties;
    };
  } // namespace

  std::shared_ptr<const Form>
  split_energy(std::function<Penalties(const Points &)> penalties)
  {
    return std::make_shared<SplitEnergy>(std::move(penalties));
  }
} // namespace harmap
