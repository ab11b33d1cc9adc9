#pragma once
#include <harmap/map/map.h>

#include <deal.II/base/function.h>

namespace poisson
{
  /**
   * The manufactured solution u = sin(k . r) + exp(-|r|^2 / w^2), with r
   * measured from the middle of the first patch. The waves and the bump are as
   * large as suits the map.
   */
  class ExactSolution : public dealii::Function<2>
  {
  public:
    explicit ExactSolution(const harmap::Map &map)
    {
      const harmap::Point middle = map.point({0, {0.5, 0.5}});
      double radius = 0;
      for (const harmap::Patch &patch : map.patches())
        for (const harmap::Point x : patch.points)
          radius = std::max(radius, norm(x - middle));
      centre = middle;
      k = dealii::Point<2>(3, 2) / radius;
      width = 0.2 * radius;
    }

    double
    value(const dealii::Point<2> &x, unsigned int = 0) const override
    {
      return std::sin(k * (x - centre)) + bump(x);
    }

    dealii::Tensor<1, 2>
    gradient(const dealii::Point<2> &x, unsigned int = 0) const override
    {
      return std::cos(k * (x - centre)) * k -
             2 * bump(x) / (width * width) * (x - centre);
    }

    double
    laplacian(const dealii::Point<2> &x, unsigned int = 0) const override
    {
      const double w2 = width * width;
      return -(k * k) * std::sin(k * (x - centre)) +
             4 * bump(x) / w2 * (x.distance_square(centre) / w2 - 1);
    }

  private:
    double
    bump(const dealii::Point<2> &x) const
    {
      return std::exp(-x.distance_square(centre) / (width * width));
    }

    dealii::Point<2> centre;
    dealii::Tensor<1, 2> k;
    double width;
  };
} // namespace poisson
