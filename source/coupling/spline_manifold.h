#pragma once
#include "coupling/cell_chart.h"

#include <deal.II/base/table.h>
#include <deal.II/grid/manifold.h>

namespace harmap
{
  /** Averages points in patch coordinates. Outside the map it is flat. */
  class SplineManifold : public dealii::Manifold<2>
  {
  public:
    using Points = dealii::ArrayView<const dealii::Point<2>>;

    explicit SplineManifold(CellChart chart)
      : chart(std::move(chart))
    {}

    std::unique_ptr<dealii::Manifold<2>>
    clone() const override
    {
      return std::make_unique<SplineManifold>(chart);
    }

    dealii::Point<2>
    get_new_point(const Points &points,
                  const dealii::ArrayView<const double> &weights) const override
    {
      return chart.average(chart.pull_back({points.begin(), points.end()}),
                           weights.data());
    }

    void
    get_new_points(
      const Points &points,
      const dealii::Table<2, double> &weights,
      dealii::ArrayView<dealii::Point<2>> new_points) const override
    {
      const CellChart::Stencil stencil =
        chart.pull_back({points.begin(), points.end()});
      for (std::size_t i = 0; i < new_points.size(); ++i)
        new_points[i] = chart.average(stencil, &weights(i, 0));
    }

    dealii::Point<2>
    get_intermediate_point(const dealii::Point<2> &a,
                           const dealii::Point<2> &b,
                           const double w) const override
    {
      const std::array<double, 2> weights{1 - w, w};
      return chart.average(chart.pull_back({a, b}), weights.data());
    }

    dealii::Tensor<1, 2>
    get_tangent_vector(const dealii::Point<2> &a,
                       const dealii::Point<2> &b) const override
    {
      const Point tangent = chart.tangent(a, b);
      return dealii::Point<2>(tangent.x, tangent.y);
    }

    dealii::Point<2>
    project_to_manifold(const Points &,
                        const dealii::Point<2> &candidate) const override
    {
      return candidate;
    }

    const CellChart chart;
  };
} // namespace harmap
