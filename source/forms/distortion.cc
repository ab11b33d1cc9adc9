#include "forms/distortion.h"

#include "forms/shape_energy.h"

#include <stdexcept>

namespace harmap
{
  namespace
  {
    /** The derivative of the reference coordinates by a rectangle's. */
    Matrix2<Pack>
    by_rectangle(const Points &points, const Rectangle &rectangle)
    {
      const auto [left, right, bottom, top] = rectangle.sides;
      const Pack u = 1. / (bottom + (top - bottom) * points.local[1]),
                 v = 1. / (left + (right - left) * points.local[0]);
      return {u * points.frame[0][0],
              v * points.frame[0][1],
              u * points.frame[1][0],
              v * points.frame[1][1]};
    }

    struct DistortionEnergy : Distortion
    {
      Matrix2<Pack>
      metric(const Points &points) const
      {
        return by_rectangle(points, rectangles[points.patch]);
      }

      bool
      has_skew() const
      {
        return false;
      }

      template <typename Number>
      Number
      stretch(const Number &n, const Number &d) const
      {
        return 0.5 * ((n + size_weight) * (1. / d) + size_weight * d);
      }

      template <typename Number>
      Number
      skew(unsigned int, const Number &) const
      {
        return 0.;
      }
    };

    /** A form that has a density only. */
    template <typename Density>
    class Gauge : public Form
    {
    public:
      explicit Gauge(Density density)
        : Form({2, gradients_only, gradients_only, true})
        , density(std::move(density))
      {}

      void
      evaluate(const Points &, const Pack *, Pack *, Pack *) const override
      {
        throw std::logic_error("A gauge is no equation.");
      }

      Pack
      energy(const Points &points, const Pack *J) const override
      {
        return density(points, Matrix2<Pack>(J[0], J[1], J[2], J[3]));
      }

    private:
      Density density;
    };

    template <typename Density>
    std::shared_ptr<const Form>
    gauge(Density density)
    {
      return std::make_shared<Gauge<Density>>(std::move(density));
    }
  } // namespace

  std::shared_ptr<const Form>
  distortion_form(Distortion distortion)
  {
    return shape_energy(DistortionEnergy{std::move(distortion)});
  }

  std::shared_ptr<const Form>
  determinant_gauge(std::vector<Rectangle> rectangles)
  {
    return gauge([rectangles = std::move(rectangles)](const Points &points,
                                                      const Matrix2<Pack> &J) {
      return determinant(J * by_rectangle(points, rectangles[points.patch]));
    });
  }

  std::shared_ptr<const Form>
  scaled_jacobian_gauge()
  {
    return gauge([](const Points &points, const Matrix2<Pack> &J) {
      const Matrix2<Pack> T = J * points.frame;
      return determinant(T) / sqrt(dot(T.column(0), T.column(0)) *
                                     dot(T.column(1), T.column(1)) +
                                   1e-300);
    });
  }
} // namespace harmap
