#include "layout/rail.h"

#include "layout/boundary_path.h"
#include "layout/chain_knots.h"
#include "spline/patch.h"

#include <algorithm>

namespace harmap
{
  double
  on_broken_line(const std::vector<double> &x,
                 const std::vector<double> &y,
                 const double at)
  {
    const bool rises = x.front() < x.back();
    const std::size_t k =
      std::partition_point(x.begin() + 1,
                           x.end() - 1,
                           [&](const double a) { return (a < at) == rises; }) -
      x.begin();
    const double t = x[k] == x[k - 1] ?
                       0 :
                       std::clamp((at - x[k - 1]) / (x[k] - x[k - 1]), 0., 1.);
    return (1 - t) * y[k - 1] + t * y[k];
  }

  double
  Rail::position_at(const double parameter) const
  {
    return on_broken_line(parameters, positions, parameter);
  }

  double
  Rail::parameter_at(const double position) const
  {
    return on_broken_line(positions, parameters, position);
  }

  std::vector<Rail>
  rails_of(const Outline &outline,
           const Layout &layout,
           const Topology &topology,
           const std::vector<KnotVector> &chains)
  {
    constexpr unsigned int entries_per_span = 4;
    std::vector<std::shared_ptr<const Track>> tracks(outline.curves().size());
    const auto copy = std::make_shared<const Outline>(outline);
    for (unsigned int loop = 0; loop < outline.loops().size(); ++loop)
      {
        const auto track = std::make_shared<const Track>(copy, loop);
        for (const Outline::Link link : outline.loops()[loop].links)
          tracks[link.curve] = track;
      }

    std::vector<Rail> rails;
    for (unsigned int patch = 0; patch < topology.n_patches(); ++patch)
      for (unsigned int side = 0; side < 4; ++side)
        if (topology.side(patch, side).at_boundary())
          {
            const BoundaryPath path = side_path(layout, topology, patch, side);
            const Topology::Strand strand =
              topology.strand(patch, direction_along(side));
            const KnotVector &chain = chains[strand.chain];
            const std::vector<double> lines = breaks(
              with_knots(own_knots(outline, path, 1),
                         breaks(strand.reversed ? reversed(chain) : chain)));
            Rail &rail = rails.emplace_back(
              Rail{patch, side, tracks[path.pieces[0].curve]});
            const LoopPath &loop = rail.track->path();
            for (std::size_t n = 0; n <= entries_per_span * (lines.size() - 1);
                 ++n)
              {
                const std::size_t k = n / entries_per_span,
                                  i = n % entries_per_span;
                const double s = i == 0 ? lines[k] :
                                          lines[k] + (lines[k + 1] - lines[k]) *
                                                       i / entries_per_span;
                const auto [curve, t] = locate(path, s);
                const double position = loop.position_of(curve, t);
                rail.parameters.push_back(s);
                rail.positions.push_back(
                  n == 0 ? position :
                           rail.positions.back() +
                             std::remainder(position - rail.positions.back(),
                                            loop.length()));
              }
          }
    return rails;
  }

  Layout
  on_rails(const Outline &outline,
           Layout layout,
           const Topology &topology,
           const std::vector<Rail> &rails)
  {
    for (const Rail &rail : rails)
      {
        const LoopPath &loop = rail.track->path();
        const bool rises = runs_counter_clockwise(rail.side);
        const auto [from, to] =
          std::minmax(rail.positions.front(), rail.positions.back());
        BoundaryPath path = make_path(outline, loop.pieces(from, to));
        double position = from;
        for (std::size_t k = 1; k < path.pieces.size(); ++k)
          {
            const double ahead =
              loop.position_of(path.pieces[k].curve, path.pieces[k].begin) -
              position;
            position +=
              ahead - loop.length() * std::floor((ahead + rail.track->slack()) /
                                                 loop.length());
            path.joints[k] = rises ? rail.parameter_at(position) :
                                     1 - rail.parameter_at(position);
          }
        layout.boundary[topology.side(rail.patch, rail.side).boundary_edge]
          .path = std::move(path);
      }
    return layout;
  }

  std::vector<double>
  distances(const Rail &rail, const Curve &curve)
  {
    constexpr unsigned int samples = 12, most_steps = 4;
    std::vector<double> result;
    for (const unsigned int span : spans(curve.basis))
      {
        const double begin = curve.basis.knots[span],
                     end = curve.basis.knots[span + 1];
        double worst = 0;
        for (unsigned int i = 0; i < samples; ++i)
          {
            const double s = begin + (end - begin) * (i + 0.5) / samples;
            const Point point = evaluate(curve, span, s).value;
            worst = std::max(
              worst,
              norm(point - rail.track->foot(point, rail.position_at(s)).point));
          }
        // A feature that lies between those samples has knots of its own.
        const double from = rail.position_at(begin), to = rail.position_at(end);
        for (const Track::Break &feature : rail.track->breaks(from, to))
          for (const double position :
               {feature.position, feature.position + feature.room[1] / 2})
            if ((position - from) * (to - position) >= 0)
              {
                const Point point = rail.track->path().point(position);
                double s = rail.parameter_at(position), distance = HUGE_VAL;
                for (unsigned int step = 0; step < most_steps; ++step)
                  {
                    const CurvePoint at = evaluate(curve, s);
                    const Point miss = point - at.value;
                    const double shift =
                      dot(miss, at.tangent) / dot(at.tangent, at.tangent);
                    // Beyond the side's end, its neighbour goes on.
                    distance = std::min(distance,
                                        s + shift < 0 || s + shift > 1 ?
                                          std::abs(cross(miss, at.tangent)) /
                                            norm(at.tangent) :
                                          norm(miss));
                    s = std::clamp(s + shift, 0., 1.);
                  }
                worst = std::max(worst, distance);
              }
        result.push_back(worst);
      }
    return result;
  }
} // namespace harmap
