#include "forms/distortion.h"

#include "forms/pointwise.h"
#include "forms/regularisation.h"

#include <stdexcept>

namespace harmap
{
  namespace
  {
    template <typename Number>
    Matrix2<Number>
    by_rectangle(const Points &points,
                 const Matrix2<Number> &J,
                 const Point rectangle)
    {
      return J * (points.frame *
                  Matrix2<Pack>(1 / rectangle.x, 0., 0., 1 / rectangle.y));
    }

    struct DistortionEnergy : Distortion
    {
      template <typename Number>
      Number
      density(const Points &points, const Matrix2<Number> &J) const
      {
        const Matrix2<Number> T =
          by_rectangle(points, J, rectangles[points.patch]);
        const Number uu = dot(T.column(0), T.column(0)),
                     vv = dot(T.column(1), T.column(1));
        const Number det = determinant(T),
                     over_d = 1. / regularised(det, epsilon);
        const Number spread =
          0.5 * (uu + vv + size_weight * (det * det + 1.)) * over_d;
        if (levels.empty())
          return spread;

        const Number skew = (uu * over_d) * (vv * over_d);
        Number worst = levels[points.patch] * levels[points.patch] * skew;
        for (unsigned int reached = 2; reached < power; reached *= 2)
          worst = worst * worst;
        return spread + angle_weight * skew + worst_weight * worst;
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
    return energy_form(DistortionEnergy{std::move(distortion)});
  }

  std::shared_ptr<const Form>
  determinant_gauge(std::vector<Point> rectangles)
  {
    return gauge([rectangles = std::move(rectangles)](const Points &points,
                                                      const Matrix2<Pack> &J) {
      return determinant(by_rectangle(points, J, rectangles[points.patch]));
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
