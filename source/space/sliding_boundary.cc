#include "space/sliding_boundary.h"

#include "base/batches.h"
#include "space/boundary.h"
#include "spline/patch.h"

#include <algorithm>

namespace harmap
{
  SlidingBoundary::SlidingBoundary(const Space &space,
                                   std::vector<Rail> given,
                                   const Vector &x,
                                   const SpanValues &stiffness,
                                   const double friction)
    : rails(std::move(given))
    , pins(space.n_dofs())
  {
    const unsigned int p = space.degree();
    const QuadratureRule rule = lobatto_rule(p + 2);
    for (unsigned int r = 0; r < rails.size(); ++r)
      {
        const Rail &rail = rails[r];
        const KnotVector &basis =
          space.bases(rail.patch)[direction_along(rail.side)];
        const std::vector<unsigned int> indices = side_indices(
                                          space.bases(rail.patch), rail.side),
                                        lines = spans(basis);
        for (std::size_t k = 0; k < lines.size(); ++k)
          for (std::size_t q = 0; q < rule.points.size(); ++q)
            {
              const double weight = stiffness[r][k] * rule.weights[q];
              if (k > 0 && q == 0)
                {
                  samples.back().weight += weight;
                  continue;
                }
              const double s = (1 - rule.points[q]) * basis.knots[lines[k]] +
                               rule.points[q] * basis.knots[lines[k] + 1];
              const BasisValues at = basis_values(basis, lines[k], s, 0);
              const double length =
                rail.position_at(basis.knots[lines[k] + 1]) -
                rail.position_at(basis.knots[lines[k]]);
              Sample sample{r,
                            s,
                            weight,
                            friction * rule.weights[q] / (length * length),
                            {},
                            {},
                            {},
                            {rail.position_at(s), {}, {}},
                            false};
              for (unsigned int i = 0; i <= p; ++i)
                {
                  sample.dofs.push_back(
                    space.dofs(rail.patch)[indices[at.first + i]]);
                  sample.values.push_back(at.derivatives[0][i]);
                  if (sample.values[i] > 1 - 1e-12 &&
                      rail.track->has_corner_at(sample.foot.position))
                    pins[sample.dofs[i]] = sample.is_pinned = true;
                }
              sample.point = point_of(sample, x);
              samples.push_back(std::move(sample));
            }
      }
    settle(x);
  }

  Point
  SlidingBoundary::point_of(const Sample &sample, const Vector &x)
  {
    Point sum;
    for (std::size_t i = 0; i < sample.dofs.size(); ++i)
      sum += sample.values[i] *
             Point(x[2 * sample.dofs[i]], x[2 * sample.dofs[i] + 1]);
    return sum;
  }

  void
  SlidingBoundary::push(const Sample &sample, const Point force, Vector &sum)
  {
    for (std::size_t i = 0; i < sample.dofs.size(); ++i)
      for (unsigned int c = 0; c < 2; ++c)
        sum[2 * sample.dofs[i] + c] += sample.values[i] * force[c];
  }

  const std::vector<Foot> &
  SlidingBoundary::feet(const Vector &x) const
  {
    if (x == last_x)
      return last_feet;
    last_x = x;
    last_feet.resize(samples.size());
    const auto find = [&](const std::size_t k) {
      const Sample &sample = samples[k];
      const Point point = point_of(sample, x);
      last_feet[k] = sample.is_pinned ?
                       sample.foot :
                       rails[sample.rail].track->foot(
                         point,
                         sample.foot.position +
                           cross(sample.foot.normal, point - sample.point));
    };
    constexpr std::size_t per_job = 128;
    in_batches(samples.size(),
               per_job,
               [&](const std::size_t begin, const std::size_t end) {
                 for (std::size_t k = begin; k < end; ++k)
                   find(k);
               });
    return last_feet;
  }

  double
  SlidingBoundary::energy(const Vector &x) const
  {
    const std::vector<Foot> &found = feet(x);
    double sum = 0;
    for (std::size_t k = 0; k < samples.size(); ++k)
      {
        if (k > 0 && samples[k - 1].rail == samples[k].rail &&
            (found[k].position > found[k - 1].position) !=
              runs_counter_clockwise(rails[samples[k].rail].side))
          return HUGE_VAL;
        sum +=
          samples[k].weight *
          std::pow(
            dot(found[k].normal, point_of(samples[k], x) - found[k].point), 2);
      }
    return sum;
  }

  void
  SlidingBoundary::add_gradient(const Vector &x, Vector &gradient) const
  {
    const std::vector<Foot> &found = feet(x);
    for (std::size_t k = 0; k < samples.size(); ++k)
      push(samples[k],
           2 * samples[k].weight *
             dot(found[k].normal, point_of(samples[k], x) - found[k].point) *
             found[k].normal,
           gradient);
  }

  void
  SlidingBoundary::settle(const Vector &x)
  {
    const std::vector<Foot> &found = feet(x);
    for (std::size_t k = 0; k < samples.size(); ++k)
      {
        samples[k].foot = found[k];
        samples[k].point = point_of(samples[k], x);
      }
  }

  void
  SlidingBoundary::add_hessian(const double share, BlockRows &matrix) const
  {
    for (const Sample &sample : samples)
      for (std::size_t i = 0; i < sample.dofs.size(); ++i)
        if (matrix.owned.contains(sample.dofs[i]) &&
            matrix.wants(sample.dofs[i]))
          for (std::size_t j = 0; j < sample.dofs.size(); ++j)
            {
              const unsigned int row = matrix.local_row[sample.dofs[i]],
                                 *columns = matrix.columns.data();
              const std::size_t entry =
                std::lower_bound(columns + matrix.starts[row],
                                 columns + matrix.starts[row + 1],
                                 sample.dofs[j]) -
                columns;
              for (unsigned int k = 0; k < 4; ++k)
                matrix.values[4 * entry + k] +=
                  2 * sample.values[i] * sample.values[j] *
                  (sample.weight * sample.foot.normal[k / 2] *
                     sample.foot.normal[k % 2] +
                   (k / 2 == k % 2 ? share * sample.drag : 0));
            }
  }

  Vector
  SlidingBoundary::restoring_force(const Vector &predicted,
                                   const Vector &x) const
  {
    const std::vector<Foot> &found = feet(x);
    Vector force(x.size());
    for (std::size_t k = 0; k < samples.size(); ++k)
      {
        const Sample &sample = samples[k];
        const double excess =
          dot(found[k].normal, point_of(sample, x) - found[k].point) -
          dot(sample.foot.normal,
              point_of(sample, predicted) - sample.foot.point);
        push(sample, -2 * sample.weight * excess * sample.foot.normal, force);
      }
    return force;
  }

  std::vector<Rail>
  SlidingBoundary::settled_rails() const
  {
    std::vector<Rail> result;
    result.reserve(rails.size());
    for (const Rail &rail : rails)
      result.push_back({rail.patch, rail.side, rail.track});
    for (const Sample &sample : samples)
      {
        result[sample.rail].parameters.push_back(sample.parameter);
        result[sample.rail].positions.push_back(sample.foot.position);
      }
    return result;
  }

  Constraints
  boundary_constraints(const std::vector<Rail> &rails, const Space &space)
  {
    Constraints constraints{space.on_boundary(), Vector(2 * space.n_dofs())};
    for (const Rail &rail : rails)
      interpolate_side(
        space,
        rail.patch,
        rail.side,
        [&](const double s) {
          return rail.track->path().point(rail.position_at(s));
        },
        constraints.values);
    return constraints;
  }
} // namespace harmap
