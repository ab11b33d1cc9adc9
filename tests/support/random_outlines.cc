#include "support/random_outlines.h"

#include "base/numbers.h"
#include "base/random.h"
#include "spline/curve.h"
#include "spline/interpolation.h"
#include "spline/knot_insertion.h"

#include <harmap/exceptions.h>

#include <algorithm>
#include <numeric>

namespace harmap::testing
{
  namespace
  {
    using Points = std::vector<Point>;
    using Curves = std::vector<Curve>;

    constexpr double finest = 1e-3;

    Point
    polar(const double radius, const double angle)
    {
      return {radius * std::cos(angle), radius * std::sin(angle)};
    }

    double
    log_uniform(Random &random, const double low, const double high)
    {
      return low * std::pow(high / low, random.uniform());
    }

    Curves
    polygon(const Points &corners)
    {
      Curves sides;
      for (std::size_t i = 0; i < corners.size(); ++i)
        sides.push_back(line(corners[i], corners[(i + 1) % corners.size()]));
      return sides;
    }

    Curves
    periodic_spline(Points points, const unsigned int degree)
    {
      for (unsigned int i = 0; i < degree; ++i)
        points.push_back(points[i]);
      Curve curve{{degree, std::vector<double>(points.size() + degree + 1)},
                  points};
      std::iota(curve.basis.knots.begin(), curve.basis.knots.end(), 0.);
      return {segment(curve, curve.basis.front(), curve.basis.back())};
    }

    Curves
    circle(const Point centre, const double radius)
    {
      Curve curve{{2, {0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4}}, {}};
      for (unsigned int i = 0; i < 9; ++i)
        {
          curve.weights.push_back(i % 2 == 0 ? 1 : std::sqrt(0.5));
          curve.points.push_back(
            centre + polar(radius / curve.weights.back(), i % 8 * pi / 4));
        }
      return {curve};
    }

    /** Points around a centre, at radii down to a fraction of the largest. */
    Points
    ragged_ring(Random &random,
                const Point centre,
                const double radius,
                const unsigned int n,
                const double least)
    {
      const double phase = random.uniform(0, 2 * pi);
      Points points;
      for (unsigned int i = 0; i < n; ++i)
        {
          const double angle =
            phase + 2 * pi * (i + random.uniform(0, 0.4)) / n;
          points.push_back(centre +
                           polar(radius * random.uniform(least, 1), angle));
        }
      return points;
    }

    Curves
    blob(Random &random)
    {
      const unsigned int n = 6 + random.below(30), degree = 2 + random.below(2);
      return periodic_spline(
        ragged_ring(random, {}, 0.6, n, random.uniform(0.1, 0.7)), degree);
    }

    Curves
    star(Random &random)
    {
      const unsigned int n = 2 * (3 + random.below(10));
      Points points = ragged_ring(random, {}, 0.55, n, 0.7);
      const double waist = random.uniform(0.15, 0.7);
      for (unsigned int i = 0; i < n; i += 2)
        points[i] = waist * points[i];
      return random.chance(0.6) ? polygon(points) : periodic_spline(points, 2);
    }

    Curves
    comb(Random &random)
    {
      const double back = log_uniform(random, 0.03, 0.4);
      Points points;
      double x = 0;
      for (unsigned int tooth = 3 + random.below(8); tooth > 0; --tooth)
        {
          const double height = back + random.uniform(0.05, 0.6),
                       end = x - log_uniform(random, finest, 0.2);
          points.insert(points.end(),
                        {{x, back}, {x, height}, {end, height}, {end, back}});
          x = end - log_uniform(random, finest, 0.2);
        }
      points.front().y = points.back().y = 0;
      return random.chance(0.7) ? polygon(points) : periodic_spline(points, 2);
    }

    Curves
    spiral(Random &random)
    {
      const double turns = random.uniform(1, 3.5), pitch = 0.45 / (turns + 1),
                   filled = log_uniform(random, finest / pitch, 0.5),
                   width = pitch * (random.chance(0.5) ? filled : 1 - filled);
      const unsigned int n = 16 * turns;
      std::array<Curve, 2> sides;
      for (unsigned int side = 0; side < 2; ++side)
        sides[side] = interpolate(uniform_knots(3, n), [&](const double t) {
          return polar(0.05 + pitch * turns * t + side * width,
                       2 * pi * turns * t);
        });
      return {sides[0],
              sides[1],
              line(sides[0].points.front(), sides[1].points.front()),
              line(sides[0].points.back(), sides[1].points.back())};
    }

    double
    distance(const Point point, const Point a, const Point b)
    {
      return norm(
        point - a -
        std::clamp(dot(point - a, b - a) / dot(b - a, b - a), 0., 1.) *
          (b - a));
    }

    /** Reverses the stretch between two sides that cross, if there are any. */
    bool
    uncross(Points &p)
    {
      const auto separates =
        [](const Point a, const Point b, const Point c, const Point d) {
          return cross(b - a, c - a) * cross(b - a, d - a) < 0;
        };
      for (std::size_t i = 0; i < p.size(); ++i)
        for (std::size_t j = i + 2; j < p.size(); ++j)
          if (const Point end = p[(j + 1) % p.size()];
              separates(p[i], p[i + 1], p[j], end) &&
              separates(p[j], end, p[i], p[i + 1]))
            {
              std::reverse(p.begin() + i + 1, p.begin() + j + 1);
              return true;
            }
      return false;
    }

    /** Whether no corner is nearer than the finest feature to a side that does
     * not end there. */
    bool
    is_clear(const Points &p)
    {
      for (std::size_t i = 0; i < p.size(); ++i)
        for (std::size_t k = 1; k + 1 < p.size(); ++k)
          if (distance(p[i], p[(i + k) % p.size()], p[(i + k + 1) % p.size()]) <
              0.99 * finest)
            return false;
      return true;
    }

    /** The polygon with some corners chamfered and some sides notched. */
    Points
    with_details(Random &random, const Points &p)
    {
      Points result;
      for (std::size_t i = 0; i < p.size(); ++i)
        {
          const Point back = p[(i + p.size() - 1) % p.size()] - p[i],
                      side = p[(i + 1) % p.size()] - p[i];
          const double size = log_uniform(random, finest, 0.02);
          const Point along = size / norm(side) * side,
                      across(-along.y, along.x), middle = p[i] + side / 2;
          if (random.chance(0.1))
            result.insert(result.end(),
                          {p[i] + size / norm(back) * back, p[i] + along});
          else
            result.push_back(p[i]);
          if (random.chance(0.1))
            result.insert(result.end(),
                          {middle,
                           middle + across,
                           middle + across + along,
                           middle + along});
        }
      return result;
    }

    Curves
    random_polygon(Random &random)
    {
      for (const unsigned int n = 3 + random.below(20);;)
        {
          Points corners(n);
          for (Point &corner : corners)
            corner = {random.uniform(), random.uniform()};
          while (uncross(corners))
            ;
          corners = with_details(random, corners);
          if (!uncross(corners) && is_clear(corners))
            return polygon(corners);
        }
    }

    /** The curves so far, and a dense copy that tells where a hole fits. */
    struct Drawing
    {
      std::vector<BoundaryCurve> curves;
      std::vector<std::array<Point, 2>> segments;
      unsigned int n_loops = 0;

      void
      add(const Curves &loop)
      {
        for (const Curve &curve : loop)
          {
            curves.push_back({curve, n_loops});
            const KnotVector &basis = curve.basis;
            const unsigned int n =
              basis.degree == 1 ? 1 : 64 * spans(basis).size();
            const auto at = [&](const unsigned int i) {
              return evaluate(curve,
                              basis.front() +
                                (basis.back() - basis.front()) * i / n)
                .value;
            };
            for (unsigned int i = 0; i < n; ++i)
              segments.push_back({at(i), at(i + 1)});
          }
        ++n_loops;
      }

      /** The distance to the boundary; 0 outside. */
      double
      clearance(const Point point) const
      {
        double least = HUGE_VAL;
        bool is_inside = false;
        for (const auto &[a, b] : segments)
          {
            least = std::min(least, distance(point, a, b));
            is_inside ^= (a.y > point.y) != (b.y > point.y) &&
                         (cross(b - a, point - a) > 0) == (b.y > a.y);
          }
        return is_inside ? least : 0;
      }
    };

    /** Rounding off the corners may make a loop cross itself; it is then drawn
     * anew. */
    Drawing
    outer_loop(const unsigned int kind, Random &random)
    {
      Drawing drawing;
      drawing.add(
        std::array{blob, star, comb, spiral, random_polygon}[kind](random));
      try
        {
          const Outline check(drawing.curves);
          return drawing;
        }
      catch (const InputError &)
        {
          return outer_loop(kind, random);
        }
    }

    /** Adds a hole if there is room. One in four nearly touches something. */
    void
    punch(Drawing &drawing, Random &random)
    {
      for (unsigned int attempt = 0; attempt < 200; ++attempt)
        {
          const Point near =
            drawing.segments[random.below(drawing.segments.size())][0];
          const double reach = random.uniform(0, 0.4);
          const Point centre = near + polar(reach, random.uniform(0, 2 * pi));
          const double room = drawing.clearance(centre) - finest;
          if (room < finest)
            continue;
          const double radius =
            random.chance(0.25) ? room : log_uniform(random, finest, room);
          const unsigned int kind = random.below(3), n = 3 + random.below(5);
          const Points ring = ragged_ring(random, centre, radius, n, 0.6);
          return drawing.add(kind == 0 ? circle(centre, radius) :
                             kind == 1 ? polygon(ring) :
                                         periodic_spline(ring, 2));
        }
    }
  } // namespace

  Outline
  random_outline(const unsigned int seed)
  {
    Random random(seed);
    Drawing drawing = outer_loop(seed % 5, random);
    for (unsigned int hole = 0; hole < seed % 11; ++hole)
      punch(drawing, random);
    return Outline(std::move(drawing.curves));
  }

  std::string
  random_outline_kind(const unsigned int seed)
  {
    return std::array{"blob", "star", "comb", "spiral", "polygon"}[seed % 5];
  }

  Outline
  perforated_plate(const unsigned int columns,
                   const unsigned int rows,
                   const bool is_irregular)
  {
    Random random(1);
    const auto around = [&](const double mean, const double spread) {
      return is_irregular ? random.uniform(mean - spread, mean + spread) : mean;
    };
    Drawing drawing;
    drawing.add(polygon(
      {{0, 0}, Point(columns, 0), Point(columns, rows), Point(0, rows)}));
    for (unsigned int j = 0; j < rows; ++j)
      for (unsigned int i = 0; i < columns; ++i)
        {
          const double radius = around(0.25, 0.1);
          drawing.add(
            circle({i + around(0.5, 0.1), j + around(0.5, 0.1)}, radius));
        }
    return Outline(std::move(drawing.curves));
  }
} // namespace harmap::testing
