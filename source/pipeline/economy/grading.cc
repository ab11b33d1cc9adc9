#include "pipeline/economy/grading.h"

#include "base/text.h"
#include "layout/boundary_vertices.h"
#include "space/boundary.h"
#include "spline/patch.h"

#include <algorithm>
#include <set>

namespace harmap
{
  namespace
  {
    /** A point within this share of a span from a knot line lies on it. */
    constexpr double on_line = 1e-4;

    /** The knot of a chain at a parameter; a new one if there is none. */
    double
    knot_at(KnotVector &chain, const double t)
    {
      const unsigned int k = find_span(chain, t);
      for (const double knot : {chain.knots[k], chain.knots[k + 1]})
        if (std::abs(t - knot) <=
            on_line * (chain.knots[k + 1] - chain.knots[k]))
          return knot;
      chain = with_knots(chain, {t});
      return t;
    }

    std::vector<Point>
    reentrant_corners(const Outline &outline)
    {
      std::vector<Point> corners;
      for (unsigned int number = 0; number < outline.loops().size(); ++number)
        {
          const LoopPath loop(outline, number);
          for (const Stop &stop : loop.knots())
            if (is_corner(stop) && stop.turn < 0)
              corners.push_back(loop.point(stop.position));
        }
      return corners;
    }

    /** Adds the knots that grade a span towards the nearest of some centres. */
    void
    grade_span(const SpaceParameters &parameters,
               const std::set<double> &centres,
               const double from,
               const double to,
               std::set<double> &knots)
    {
      const double middle = (from + to) / 2,
                   centre = *std::min_element(
                     centres.begin(),
                     centres.end(),
                     [&](const double a, const double b) {
                       return std::abs(a - middle) < std::abs(b - middle);
                     });
      const auto [near, far] = centre < middle ?
                                 std::pair(from - centre, to - centre) :
                                 std::pair(to - centre, from - centre);
      // Beyond the layers, no span is wider for its distance than they are.
      const double n = near == 0 ?
                         parameters.graded_layers + 1 :
                         std::ceil(std::log(near / far) /
                                     std::log(parameters.grading_ratio) -
                                   on_line),
                   ratio = near == 0 ? parameters.grading_ratio :
                                       std::pow(near / far, 1 / n);
      for (unsigned int layer = 1; layer < n; ++layer)
        knots.insert(centre + far * std::pow(ratio, layer));
    }
  } // namespace

  Expected<std::vector<KnotVector>>
  graded_knots(const Task &task, const Solution &solution)
  {
    const SpaceParameters &parameters = task.parameters.space;
    const Space &space = solution.space;
    std::vector<KnotVector> chains = space.chains();
    if (parameters.graded_layers == 0)
      return chains;

    std::vector<Point> points = parameters.graded_corners ?
                                  reentrant_corners(task.outline) :
                                  std::vector<Point>();
    for (const Point point : parameters.graded_points)
      points.push_back((point - task.origin) / task.unit);
    const Map map = make_map(task.outline,
                             *solution.layout,
                             space.topology(),
                             space.patches(solution.x));
    std::vector<std::set<double>> centres(chains.size());
    const double tolerance = 10 * task.outline.tolerance();
    for (const Point point : points)
      {
        std::optional<Map::Location> place = map.inverse(point);
        if (!place && !(place = map.inverse(point, tolerance)))
          return unsuitable(
            concat("Space/Graded points: ",
                   task.in_user_coordinates(point),
                   " lies outside the region. Give points inside it or on its "
                   "boundary, in the file's units."));
        // The same point in all patches that meet there.
        std::vector<Map::Location> places{*place};
        for (std::size_t n = 0; n < places.size(); ++n)
          for (unsigned int d = 0; d < 2; ++d)
            {
              const auto [patch, at] = places[n];
              const Topology::Strand strand = space.topology().strand(patch, d);
              const double knot = knot_at(chains[strand.chain],
                                          strand.reversed ? 1 - at[d] : at[d]);
              centres[strand.chain].insert(knot);
              if (knot > 0 && knot < 1)
                continue;
              const Topology::Side &side =
                space.topology().side(patch, 2 * d + (at[d] > 0.5));
              if (!side.at_boundary() &&
                  std::none_of(places.begin(),
                               places.end(),
                               [&](const Map::Location &other) {
                                 return other.patch == side.neighbour;
                               }))
                places.push_back(
                  {side.neighbour,
                   point_on_side(side.neighbour_side,
                                 side.reversed ? 1 - at[1 - d] : at[1 - d])});
            }
      }

    for (std::size_t c = 0; c < chains.size(); ++c)
      {
        const std::vector<double> lines = breaks(chains[c]);
        std::set<double> knots;
        for (std::size_t k = 0; k + 1 < lines.size() && !centres[c].empty();
             ++k)
          {
            double from = lines[k];
            if (centres[c].count(from) > 0 &&
                centres[c].count(lines[k + 1]) > 0)
              {
                from = *knots.insert((from + lines[k + 1]) / 2).first;
                grade_span(parameters, centres[c], lines[k], from, knots);
              }
            grade_span(parameters, centres[c], from, lines[k + 1], knots);
          }
        chains[c] = with_knots(chains[c], {knots.begin(), knots.end()});
      }
    return chains;
  }
} // namespace harmap
