#include "support/random_partitions.h"

#include "base/numbers.h"
#include "base/random.h"
#include "base/text.h"
#include "geometry/shapes.h"

#include <numeric>

namespace harmap::testing
{
  namespace
  {
    /** Convex and counter-clockwise. */
    using Polygon = std::vector<Point>;

    /** The part on the left of a line, and the ends of the cut. */
    Polygon
    clipped(const Polygon &polygon,
            const Point on,
            const Point along,
            std::vector<Point> *ends = nullptr)
    {
      Polygon part;
      for (std::size_t i = 0; i < polygon.size(); ++i)
        {
          const Point a = polygon[i], b = polygon[(i + 1) % polygon.size()];
          const double left_a = cross(along, a - on),
                       left_b = cross(along, b - on);
          if (left_a > 0)
            part.push_back(a);
          if ((left_a > 0) != (left_b > 0))
            {
              part.push_back(a + left_a / (left_a - left_b) * (b - a));
              if (ends != nullptr)
                ends->push_back(part.back());
            }
        }
      return part;
    }

    double
    area_of(const Polygon &polygon)
    {
      double sum = 0;
      for (std::size_t i = 0; i < polygon.size(); ++i)
        sum += cross(polygon[i], polygon[(i + 1) % polygon.size()]) / 2;
      return sum;
    }

    Point
    centre_of(const Polygon &polygon)
    {
      return std::accumulate(polygon.begin(), polygon.end(), Point()) /
             polygon.size();
    }

    Point
    direction(const double angle)
    {
      return rotation(angle).u;
    }

    class Maker
    {
    public:
      explicit Maker(const unsigned int seed)
        : random(seed)
      {}

      void
      cells(const bool has_strips)
      {
        Polygon outer;
        const unsigned int n = 4 + random.below(3);
        for (unsigned int k = 0; k < n; ++k)
          outer.push_back(
            0.55 * direction(2 * pi * (k + random.uniform(-0.15, 0.15)) / n));
        for (unsigned int k = 0; k < n; ++k)
          draw(line(outer[k], outer[(k + 1) % n]));
        divide(outer, 1 + random.below(2), has_strips);
      }

      void
      rings()
      {
        const bool is_disc = random.chance(0.4);
        const double sweep = is_disc ? 2 * pi : random.uniform(0.6, 2.5),
                     outermost = is_disc ? 0.5 : 1;
        const auto arc = [&](const double r) {
          Curve curve = scaling(r, r)(unit_arc(0, sweep));
          if (is_disc)
            curve.points.back() = curve.points.front();
          draw(curve);
        };
        const double innermost = outermost * random.uniform(0.2, 0.4);
        arc(innermost);
        if (is_disc && random.chance(0.5))
          add_face({}, pi * innermost * innermost);
        double r = innermost;
        for (bool is_thin = false; r < 0.85 * outermost;
             is_thin = !is_thin && random.chance(0.8))
          {
            const double next =
              r +
              (is_thin ? thickness() : outermost * random.uniform(0.12, 0.3));
            arc(next);
            const unsigned int n = is_thin ? 1 : 1 + random.below(4);
            const bool is_cut = is_disc && n > 1;
            const double start = is_cut ? random.uniform(0, 2 * pi) : 0;
            for (double k = 1, from = 0, to = 0; k <= n; ++k, from = to)
              {
                to = sweep * (k + (k < n ? random.uniform(-0.3, 0.3) : 0)) / n;
                if (k < n || is_cut)
                  draw(line(r * direction(start + to),
                            next * direction(start + to)));
                add_face((r + next) / 2 * direction(start + (from + to) / 2),
                         (to - from) * (next * next - r * r) / 2,
                         is_thin ? 0 : std::min(next - r, r * (to - from)) / 2);
              }
            r = next;
          }
        if (!is_disc)
          for (const double angle : {0., sweep})
            draw(line(innermost * direction(angle), r * direction(angle)));
      }

      // Each line is the same cubic graph over [0, 1], at its own height.
      void
      waves()
      {
        std::array<double, 4> heights{};
        for (double &height : heights)
          height = random.uniform(-0.2, 0.2);
        const auto graph = [&](const double y) {
          std::vector<Point> points;
          points.reserve(heights.size());
          for (unsigned int i = 0; i < heights.size(); ++i)
            points.emplace_back(i / 3., y + heights[i]);
          return bezier(points);
        };
        draw(graph(0));
        double y = 0;
        for (bool is_thin = false; y < 0.6;
             is_thin = random.chance(is_thin ? 0.2 : 0.9))
          {
            const double width =
              is_thin ? thickness() : random.uniform(0.15, 0.35);
            const unsigned int n = is_thin ? 1 : 1 + random.below(3);
            for (double k = 1, from = 0, to = 0; k <= n; ++k, from = to)
              {
                to = (k + (k < n ? random.uniform(-0.3, 0.3) : 0)) / n;
                if (k < n)
                  draw(line(evaluate(graph(y), to).value,
                            evaluate(graph(y + width), to).value));
                add_face(evaluate(graph(y + width / 2), (from + to) / 2).value,
                         (to - from) * width,
                         is_thin ? 0 : std::min(width, to - from) / 3.2);
              }
            y += width;
            draw(graph(y));
          }
        for (const double x : {0, 1})
          draw(line(evaluate(graph(0), x).value, evaluate(graph(y), x).value));
      }

      RandomPartition result;

    private:
      double
      thickness()
      {
        return random.chance(0.25) ? 1e-3 :
                                     std::pow(10., random.uniform(-3, -1.5));
      }

      void
      draw(const Curve &curve)
      {
        result.geometry.curves.push_back(curve);
      }

      /** If there is room around the point, it may get an inclusion, and that a
       * coating. */
      void
      add_face(const Point point, const double area, const double room = 0)
      {
        const auto add = [&](const Point at, const double size) {
          result.geometry.materials.push_back(
            {concat("material ", result.areas.size()), {at}});
          result.areas.push_back(size);
        };
        if (room < 0.03 || !random.chance(0.3))
          return add(point, area);
        const double a = room * random.uniform(0.3, 0.75),
                     b = a * (random.chance(0.6) ? 1 : random.uniform(0.5, 1));
        const Affine place =
          translation(point) * rotation(random.uniform(0, pi));
        const auto ellipse = [&](const double inset) {
          Curve curve =
            (place * scaling(a - inset, b - inset))(unit_arc(0, 2 * pi));
          curve.points.back() = curve.points.front();
          draw(curve);
          return pi * (a - inset) * (b - inset);
        };
        double inner = ellipse(0);
        add(place(Point((a + room) / 2, 0)), area - inner);
        if (random.chance(0.3))
          {
            const double coating = std::min(thickness(), b / 3), outer = inner;
            inner = ellipse(coating);
            add(place(Point(a - coating / 2, 0)), outer - inner);
          }
        if (random.chance(0.8))
          add(point, inner);
      }

      void
      divide(const Polygon &polygon,
             const unsigned int depth,
             const bool has_strips)
      {
        const Point centre = centre_of(polygon);
        double room = HUGE_VAL;
        for (std::size_t i = 0; i < polygon.size(); ++i)
          room =
            std::min(room,
                     cross(unit(polygon[(i + 1) % polygon.size()] - polygon[i]),
                           centre - polygon[i]));
        if (depth == 0 || room < 0.08)
          return add_face(centre, area_of(polygon), room);
        const Point hub =
          centre + 0.25 * room * direction(random.uniform(0, 2 * pi));
        const double start = random.uniform(0, 2 * pi);
        std::vector<Polygon> parts;
        if (random.chance(has_strips ? 0.2 : 0.7))
          parts = fan(polygon, hub, start);
        else
          {
            const Point along = direction(start),
                        across =
                          (has_strips ? thickness() / 2 : 0) * left_of(along);
            std::vector<Point> ends;
            parts = {clipped(polygon, hub + across, along, &ends),
                     clipped(polygon, hub - across, -along, &ends)};
            draw(line(ends[0], ends[1]));
            if (has_strips)
              {
                draw(line(ends[2], ends[3]));
                add_face(hub,
                         area_of(polygon) - area_of(parts[0]) -
                           area_of(parts[1]));
              }
          }
        for (const Polygon &part : parts)
          divide(part, random.chance(0.75) ? depth - 1 : 0, has_strips);
      }

      /** Three to five rays from a point. */
      std::vector<Polygon>
      fan(const Polygon &polygon, const Point hub, const double start)
      {
        const unsigned int n = 3 + random.below(3);
        std::vector<Point> rays;
        rays.reserve(n);
        for (unsigned int k = 0; k < n; ++k)
          rays.push_back(
            direction(start + 2 * pi * (k + random.uniform(-0.2, 0.2)) / n));
        std::vector<Polygon> parts;
        for (unsigned int k = 0; k < n; ++k)
          {
            std::vector<Point> ends;
            const Polygon half = clipped(polygon, hub, rays[k], &ends);
            draw(line(hub, ends[dot(ends[0] - hub, rays[k]) > 0 ? 0 : 1]));
            parts.push_back(clipped(half, hub, -rays[(k + 1) % n]));
          }
        return parts;
      }

      Random random;
    };
  } // namespace

  RandomPartition
  random_partition(const unsigned int seed)
  {
    Maker maker(seed);
    const unsigned int kind = seed % 4;
    if (kind < 2)
      maker.cells(kind == 1);
    else if (kind == 2)
      maker.rings();
    else
      maker.waves();
    maker.result.kind = std::array{"cells", "strips", "rings", "waves"}[kind];
    return maker.result;
  }
} // namespace harmap::testing
