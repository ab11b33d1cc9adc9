#pragma once
#include "volume/sweep.h"

#include <deal.II/base/table.h>
#include <deal.II/grid/manifold.h>

#include <boost/container_hash/hash.hpp>

#include <mutex>
#include <shared_mutex>
#include <unordered_map>

namespace harmap
{
  inline dealii::Point<3>
  in_deal_ii(const SpacePoint &x)
  {
    return {x[0], x[1], x[2]};
  }

  /**
   * Averages points in w, and by the section's manifold. That one needs its
   * vertices to a few round-offs, which inverting a long twist does not give.
   * So this one remembers where each of its own came from.
   */
  class SweptManifold : public dealii::Manifold<3>
  {
  public:
    using Points = dealii::ArrayView<const dealii::Point<3>>;

    SweptManifold(const Volume &volume, const dealii::Manifold<2> &section)
      : shared(std::make_shared<Shared>(volume.sweep(), section))
    {}

    /** The point that comes from there, which is remembered. */
    dealii::Point<3>
    vertex(const Sweep::Origin &origin) const
    {
      const SpacePoint x = shared->sweep(origin);
      const std::unique_lock lock(shared->mutex);
      shared->origins.emplace(x, origin);
      return in_deal_ii(x);
    }

    std::unique_ptr<dealii::Manifold<3>>
    clone() const override
    {
      return std::make_unique<SweptManifold>(*this);
    }

    /** Refinement makes its vertices here. */
    dealii::Point<3>
    get_new_point(const Points &points,
                  const dealii::ArrayView<const double> &weights) const override
    {
      const Stencil stencil = pull_back(points);
      return vertex({shared->section->get_new_point(stencil.points, weights),
                     mean_level(stencil, weights.data())});
    }

    void
    get_new_points(
      const Points &points,
      const dealii::Table<2, double> &weights,
      dealii::ArrayView<dealii::Point<3>> new_points) const override
    {
      const Stencil stencil = pull_back(points);
      std::vector<dealii::Point<2>> means(new_points.size());
      shared->section->get_new_points(
        stencil.points, weights, dealii::make_array_view(means));
      for (std::size_t i = 0; i < means.size(); ++i)
        new_points[i] = in_deal_ii(
          shared->sweep({means[i], mean_level(stencil, &weights(i, 0))}));
    }

    dealii::Point<3>
    get_intermediate_point(const dealii::Point<3> &a,
                           const dealii::Point<3> &b,
                           const double w) const override
    {
      const Stencil stencil = pull_back(std::vector{a, b});
      const std::array<double, 2> weights{1 - w, w};
      return in_deal_ii(
        shared->sweep({shared->section->get_intermediate_point(
                         stencil.points[0], stencil.points[1], w),
                       mean_level(stencil, weights.data())}));
    }

    dealii::Tensor<1, 3>
    get_tangent_vector(const dealii::Point<3> &a,
                       const dealii::Point<3> &b) const override
    {
      const auto [points, first, steps] = pull_back(std::vector{a, b});
      const Sweep &sweep = shared->sweep;
      const dealii::Tensor<1, 2> along =
        shared->section->get_tangent_vector(points[0], points[1]);
      // At the seam of a full turn, the step decides the side.
      const double w =
        sweep.is_closed && first == 0 && steps[1] < 0 ? 1 : first;
      return in_deal_ii(sweep.place(
               {along[0], along[1]}, evaluate(sweep.turn, w).value, 0)) +
             steps[1] * in_deal_ii(sweep.velocity({points[0], w}));
    }

    dealii::Point<3>
    project_to_manifold(const Points &,
                        const dealii::Point<3> &candidate) const override
    {
      return candidate;
    }

  private:
    struct Shared
    {
      Shared(Sweep sweep, const dealii::Manifold<2> &section)
        : sweep(std::move(sweep))
        , section(section.clone())
      {}

      const Sweep sweep;
      const std::unique_ptr<const dealii::Manifold<2>> section;
      std::shared_mutex mutex;
      std::unordered_map<SpacePoint, Sweep::Origin, boost::hash<SpacePoint>>
        origins;
    };

    /** Points of the section, the w of the first, and the steps in w from it to
     * each. */
    struct Stencil
    {
      std::vector<dealii::Point<2>> points;
      double first = 0;
      std::vector<double> steps;
    };

    Stencil
    pull_back(const Points &points) const
    {
      Stencil stencil;
      const std::shared_lock lock(shared->mutex);
      for (const dealii::Point<3> &point : points)
        {
          const SpacePoint x{point[0], point[1], point[2]};
          const auto known = shared->origins.find(x);
          const Sweep::Origin origin = known == shared->origins.end() ?
                                         shared->sweep.origin(x) :
                                         known->second;
          if (stencil.points.empty())
            stencil.first = origin.w;
          stencil.points.emplace_back(origin.x.x, origin.x.y);
          const double step = origin.w - stencil.first;
          stencil.steps.push_back(
            shared->sweep.is_closed ? step - std::round(step) : step);
        }
      return stencil;
    }

    double
    mean_level(const Stencil &stencil, const double *weights) const
    {
      double w = 0;
      for (std::size_t i = 0; i < stencil.steps.size(); ++i)
        w += weights[i] * stencil.steps[i];
      w += stencil.first;
      return shared->sweep.is_closed ? w - std::floor(w) : w;
    }

    std::shared_ptr<Shared> shared;
  };
} // namespace harmap
