#include "control/sides/layers.h"

#include "control/sides/measures.h"

#include <algorithm>
#include <map>

namespace harmap
{
  namespace
  {
    /** The range of d. Beyond the median it spans a factor e^16 in thickness;
     * below zero it thickens the layer, which shears the cells. */
    constexpr double least_stretching = -3, most_stretching = 16;

    /** Each unit of slack forbids that much of the thickening, and smooths d
     * over slack^2 times this many thicknesses. */
    constexpr double slack_step = 1.5, slack_length = 0.3;

    /** The damped fixed-point steps for a depth. They gain over half a digit
     * each, and leave room for a second span. */
    constexpr unsigned int n_depth_steps = 12;
    constexpr double damping = 0.8, deepest = 0.9;

    /** A knot line that leaves at a smaller sine would need too deep a layer.
     */
    constexpr double grazing_sine = 0.2;

    /** A span this much wider than a layer is not worth a knot. */
    constexpr double spare_layer = 0.2;

    /** d is smoothed over this many times the depth, so that the layers' slope
     * stays small. */
    constexpr double smoothing_length = 4;

    /** From layer to layer, d changes by at most this share of what would swap
     * them, reckoned at a least rate of growth. */
    constexpr double order_margin = 0.6, least_rate = 0.3;

    double
    stretched(const double v, const double d)
    {
      return std::abs(d) < 1e-14 ? v : std::expm1(d * v) / std::expm1(d);
    }

    /**
     * The map that takes stretched(xi, from) to stretched(xi, to). The layers'
     * knots lie at equal steps in xi, so this changes their rate of growth. For
     * a wall at v = 1 both are negative.
     */
    double
    restretched(const double v, const double from, const double to)
    {
      if (std::abs(from - to) < 1e-13 || v <= 0 || v >= 1)
        return v;
      if (from < 0)
        return 1 - restretched(1 - v, -from, -to);
      return stretched(
        from < 1e-14 ? v : std::log1p(v * std::expm1(from)) / from, to);
    }

    /** The d, from a least one up, that takes one depth to another. */
    double
    stretching_between(const double depth,
                       const double wanted,
                       const double from,
                       const double least)
    {
      double low = std::min(least, from), high = from + most_stretching;
      while (high - low > 1e-9)
        (restretched(depth, from, (low + high) / 2) > wanted ? low : high) =
          (low + high) / 2;
      return low;
    }

    /** The depth at which the knot line from t is at a distance from the wall.
     * One that grazes the wall goes by length. */
    double
    depth_for(const Patch &patch,
              const Wall wall,
              const double t,
              const double thickness)
    {
      const PatchPoint foot = evaluate(patch, wall.at(t));
      const Point tangent = wall.along() == 0 ? foot.du : foot.dv;
      double depth = std::min(thickness, 1e-2);
      for (unsigned int step = 0; step < n_depth_steps; ++step)
        {
          const Point offset =
            evaluate(patch, wall.at(t, depth), 0).value - foot.value;
          const double distance =
            std::max(std::abs(cross(tangent, offset)) / norm(tangent),
                     grazing_sine * norm(offset));
          depth =
            std::min(depth * std::pow(thickness / distance, damping), deepest);
        }
      return depth;
    }

    /** Cuts each span into as many as a geometric sequence from one end, which
     * starts with a width, has there. */
    KnotVector
    graded(const KnotVector &chain,
           const bool from_end,
           const double first,
           const double growth)
    {
      const auto count = [&](const double t) {
        return std::log1p((growth - 1) * (from_end ? 1 - t : t) / first) /
               std::log(growth);
      };
      const std::vector<double> lines = breaks(chain);
      std::vector<double> knots;
      for (std::size_t k = 0; k + 1 < lines.size(); ++k)
        {
          const double a = count(lines[k]), b = count(lines[k + 1]);
          const unsigned int parts =
            std::ceil(std::max(std::abs(b - a) - spare_layer, 1.));
          for (unsigned int i = 1; i < parts; ++i)
            {
              const double depth =
                first * (std::pow(growth, a + (b - a) * i / parts) - 1) /
                (growth - 1);
              knots.push_back(from_end ? 1 - depth : depth);
            }
        }
      return with_knots(chain, knots);
    }

    /** Whether a boundary side stays what it is under another parameter. */
    bool
    may_slide(const Layout &layout,
              const Topology::Side &side,
              const Curve &curve)
    {
      const Point start = curve.points.front(),
                  chord = curve.points.back() - start;
      return layout.boundary[side.boundary_edge].path.pieces.size() == 1 &&
             std::all_of(curve.points.begin(),
                         curve.points.end(),
                         [&](const Point point) {
                           return std::abs(cross(chord, point - start)) <
                                  1e-12 * norm(chord);
                         });
    }

    /**
     * The arguments (from, to) of restretched() on each edge that leaves a
     * wall: the mean of what the patches beside it want. Their sign goes with
     * the edge's direction.
     */
    class EdgeValues
    {
    public:
      void
      add(const std::array<unsigned int, 2> &ends, const Point d)
      {
        wanted[ends].push_back(d);
        wanted[{ends[1], ends[0]}].push_back(-d);
      }

      Point
      at(const std::array<unsigned int, 2> &ends) const
      {
        const auto found = wanted.find(ends);
        return found == wanted.end() ?
                 Point() :
                 (found->second.front() + found->second.back()) / 2;
      }

    private:
      std::map<std::array<unsigned int, 2>, std::vector<Point>> wanted;
    };

    /** The arguments of restretched() for one direction of a patch. */
    struct Stretching
    {
      /** A spline in the patch coordinates, with the components from and to. */
      Patch arguments;

      double
      operator()(const Point mu, const unsigned int direction) const
      {
        const Point d = evaluate(arguments, mu, 0).value;
        return restretched(mu[direction], d.x, d.y);
      }
    };

    /** One implicit step of diffusion over a length, along a polygon whose ends
     * keep their values. */
    std::vector<double>
    diffused(std::vector<double> values,
             const std::vector<Point> &polygon,
             const double squared_length)
    {
      const auto gap = [&](const std::size_t i) {
        return norm(polygon[i + 1] - polygon[i]) + 1e-14;
      };
      std::vector<double> carried(values.size());
      for (std::size_t i = 1; i + 1 < values.size(); ++i)
        {
          const double mass = (gap(i - 1) + gap(i)) / 2,
                       before = squared_length / gap(i - 1),
                       after = squared_length / gap(i),
                       pivot = mass + after + before * (1 - carried[i - 1]);
          values[i] = (mass * values[i] + before * values[i - 1]) / pivot;
          carried[i] = after / pivot;
        }
      for (std::size_t i = values.size() - 2; i > 0; --i)
        values[i] += carried[i] * values[i + 1];
      return values;
    }

    /**
     * Carries d from a wall into its patch. At each depth it is smoothed over
     * a like length, since a steep d shears the cells, but it changes slowly
     * enough from layer to layer to keep them in order.
     */
    void
    spread(const Profile &d,
           const Patch &map,
           const std::array<KnotVector, 2> &bases,
           const Wall wall,
           Patch &arguments)
    {
      const std::vector<double> t = greville_points(d.basis);
      std::vector<double> depths =
        greville_points(wall.inwards() > 0 ? bases[wall.across()] :
                                             reversed(bases[wall.across()]));
      Patch result{bases, std::vector<Point>(t.size() * depths.size())};
      std::vector<double> row = d.coefficients, from;
      for (const double at : t)
        from.push_back(evaluate(arguments, wall.at(at), 0).value.x);

      double last_square = 0;
      for (std::size_t j = 0; j < depths.size(); ++j)
        {
          if (j > d.basis.degree)
            {
              std::vector<Point> line;
              double square = 0;
              for (std::size_t i = 0; i < t.size(); ++i)
                {
                  const double depth = restretched(
                    depths[j], std::abs(from[i]), wall.inwards() * row[i]);
                  line.push_back(evaluate(map, wall.at(t[i], depth), 0).value);
                  square +=
                    std::pow(
                      smoothing_length *
                        norm(line[i] - evaluate(map, wall.at(t[i]), 0).value),
                      2) /
                    t.size();
                }
              const std::vector<double> smooth =
                diffused(row, line, std::max(square - last_square, 0.));
              last_square = std::max(square, last_square);
              for (std::size_t i = 1; i + 1 < t.size(); ++i)
                {
                  const double most =
                    order_margin * std::log(depths[j] / depths[j - 1]) *
                    std::clamp(row[i] / from[i], least_rate, 1.);
                  row[i] += std::clamp(smooth[i] - row[i], -most, most);
                }
            }
          const std::size_t level =
            wall.inwards() > 0 ? j : depths.size() - 1 - j;
          for (std::size_t i = 0; i < t.size(); ++i)
            result.points[wall.along() == 0 ? level * t.size() + i :
                                              i * depths.size() + level] = {
              from[i], row[i]};
        }
      arguments = std::move(result);
    }

    /** A spline through values at the Greville points, short of the
     * interpolant's overshoot. */
    Profile
    fitted(const KnotVector &basis, const std::vector<double> &values)
    {
      const std::vector<double> t = greville_points(basis);
      Profile d{basis, values};
      for (unsigned int sweep = 0; sweep < 2; ++sweep)
        {
          const Profile last = d;
          for (std::size_t k = 0; k < t.size(); ++k)
            d.coefficients[k] += values[k] - last(t[k]);
        }
      return d;
    }
  } // namespace

  Space
  with_layer_knots(const Space &space,
                   const std::vector<Patch> &map,
                   const std::vector<Wall> &walls,
                   const double thickness,
                   const double growth)
  {
    std::map<std::pair<unsigned int, bool>, std::vector<double>> depths;
    for (const Wall wall : walls)
      {
        const Topology::Strand strand =
          space.topology().strand(wall.patch, wall.across());
        for (const double t :
             greville_points(space.bases(wall.patch)[wall.along()]))
          depths[{strand.chain, strand.reversed == (wall.inwards() > 0)}]
            .push_back(depth_for(map[wall.patch], wall, t, thickness));
      }
    std::vector<KnotVector> chains = space.chains();
    for (auto &[end, wanted] : depths)
      {
        std::sort(wanted.begin(), wanted.end());
        const double first = wanted[wanted.size() / 2];
        chains[end.first] =
          graded(chains[end.first], end.second, first, growth);
      }
    return {space.topology(), std::move(chains)};
  }

  Reparameterisation
  fitted_stretching(const Space &space,
                    const Layout &layout,
                    const std::vector<Patch> &map,
                    const std::vector<Wall> &walls,
                    const double thickness,
                    const double growth,
                    const double slack)
  {
    const Topology &topology = space.topology();
    std::vector<std::vector<double>> wanted(walls.size());

    EdgeValues edges;
    for (std::size_t k = 0; k < walls.size(); ++k)
      {
        const Wall wall = walls[k];
        const std::array<KnotVector, 2> &bases = space.bases(wall.patch);
        const double first = first_span(bases, wall),
                     from = std::log1p((growth - 1) / first);

        for (const double t : greville_points(bases[wall.along()]))
          wanted[k].push_back(
            wall.inwards() *
            stretching_between(first,
                               depth_for(map[wall.patch], wall, t, thickness),
                               from,
                               slack_step * slack + least_stretching));
        for (unsigned int end = 0; end < 2; ++end)
          {
            const unsigned int s = 2 * wall.along() + end;
            const Topology::Side &side = topology.side(wall.patch, s);
            const bool is_free =
              !side.at_boundary() ||
              may_slide(layout, side, side_curve(map[wall.patch], s));
            const double to = end == 0 ? wanted[k].front() : wanted[k].back();
            edges.add(
              topology.ends(wall.patch, s),
              {wall.inwards() * from, is_free ? to : wall.inwards() * from});
          }
      }

    std::vector<std::array<Stretching, 2>> stretchings(space.n_patches());
    for (unsigned int patch = 0; patch < stretchings.size(); ++patch)
      for (unsigned int d = 0; d < 2; ++d)
        {
          const Point a = edges.at(topology.ends(patch, 2 - 2 * d)),
                      b = edges.at(topology.ends(patch, 3 - 2 * d));
          stretchings[patch][d] = {d == 0 ? bilinear_patch({a, a, b, b}) :
                                            bilinear_patch({a, b, b, a})};
        }
    for (std::size_t k = 0; k < walls.size(); ++k)
      {
        const Wall wall = walls[k];
        Patch &arguments = stretchings[wall.patch][wall.across()].arguments;
        wanted[k].front() = evaluate(arguments, wall.at(0), 0).value.y;
        wanted[k].back() = evaluate(arguments, wall.at(1), 0).value.y;
        const std::array<KnotVector, 2> &bases = space.bases(wall.patch);
        std::vector<Point> line;
        for (const double t : greville_points(bases[wall.along()]))
          line.push_back(
            evaluate(map[wall.patch],
                     wall.at(t, depth_for(map[wall.patch], wall, t, thickness)),
                     0)
              .value);
        spread(fitted(bases[wall.along()],
                      diffused(
                        wanted[k],
                        line,
                        std::pow(slack_length * slack * slack * thickness, 2))),
               map[wall.patch],
               bases,
               wall,
               arguments);
      }
    return [stretchings](const unsigned int patch, const Point mu) {
      return Point(stretchings[patch][0](mu, 0), stretchings[patch][1](mu, 1));
    };
  }
} // namespace harmap
