#include "base/random.h"
#include "io/drawing_text.h"

#include <iomanip>
#include <iostream>
#include <regex>

namespace harmap
{
  namespace
  {
    /** A line, or an arc that turns left by a sweep. */
    struct Edge
    {
      Point from, to;
      double sweep = 0;

      double
      length() const
      {
        return norm(to - from) *
               (sweep == 0 ? 1 : sweep / 2 / std::sin(sweep / 2));
      }

      /** Also beyond its ends. */
      Point
      at(const double t) const
      {
        const double share =
          sweep == 0 ? t : std::sin(t * sweep / 2) / std::sin(sweep / 2);
        return from + share * rotation((t - 1) * sweep / 2)(to - from);
      }

      Edge
      part(const double begin, const double end) const
      {
        return {at(begin), at(end), (end - begin) * sweep};
      }

      double
      radius() const
      {
        return length() / std::abs(sweep);
      }

      double
      swept_area() const
      {
        return cross(from, to) / 2 +
               (sweep == 0 ?
                  0 :
                  radius() * radius() * (sweep - std::sin(sweep)) / 2);
      }
    };

    using Edges = std::vector<Edge>;

    /** A plate of about radius one with up to four holes, drawn carelessly. */
    class RandomDrawing
    {
    public:
      explicit RandomDrawing(const unsigned int seed)
        : random(seed)
      {
        add_loop({}, 1, 1);
        for (const Point centre :
             {Point(0.22, 0.22), {-0.22, 0.22}, {-0.22, -0.22}, {0.22, -0.22}})
          if (random.chance(0.5))
            add_loop(centre, random.uniform(0.05, 0.14), -1);
        for (unsigned int n = random.below(5); n > 0; --n)
          {
            const Point from =
              random.chance(0.25) ?
                corners[random.below(corners.size())] :
                Point(random.uniform(-1, 1), random.uniform(-1, 1));
            edges.push_back(
              {from, from + random.uniform(0.05, 1.2) * direction()});
          }

        const double scale = std::pow(10., random.uniform(-2, 3));
        const Affine place =
          scaling(scale, scale) *
          translation(random.uniform(0, 20) * direction()) *
          rotation(random.chance(0.5) ? 0 : random.uniform(0, 2 * pi));
        allowance = (allowance + 1e-5 * area) * scale * scale;
        area *= scale * scale;
        for (std::size_t e = 0; e < edges.size(); ++e)
          {
            edges[e] = {
              place(edges[e].from), place(edges[e].to), edges[e].sweep};
            if (random.chance(0.5))
              edges[e] = {edges[e].to, edges[e].from, -edges[e].sweep};
            std::swap(edges[e], edges[random.below(e + 1)]);
          }
      }

      std::string
      as_dxf() const
      {
        std::string text;
        for (const Edge &edge : edges)
          text += edge.sweep == 0 ?
                    segment(edge.from.x, edge.from.y, edge.to.x, edge.to.y) :
                    concat(std::setprecision(12),
                           " 0 LWPOLYLINE 10 ",
                           edge.from.x,
                           " 20 ",
                           edge.from.y,
                           " 42 ",
                           std::tan(edge.sweep / 4),
                           " 10 ",
                           edge.to.x,
                           " 20 ",
                           edge.to.y);
        return dxf(text);
      }

      std::string
      as_svg() const
      {
        std::string text;
        for (const Edge &edge : edges)
          {
            const std::string radius = exact_text(edge.radius()) + ' ';
            text += concat(std::setprecision(17),
                           "<path d='M",
                           edge.from.x,
                           ' ',
                           edge.from.y,
                           edge.sweep == 0 ? "L" :
                                             concat("A",
                                                    radius,
                                                    radius,
                                                    "0 ",
                                                    std::abs(edge.sweep) > pi,
                                                    ' ',
                                                    edge.sweep > 0,
                                                    ' '),
                           edge.to.x,
                           ' ',
                           edge.to.y,
                           "'/>\n");
          }
        return svg("<g fill='none' stroke='black'>" + text + "</g>", "");
      }

      double area = 0;
      /** How much the area may change, as gaps close and as one of two curves
       * within 1e-4 of each other stands for both. */
      double allowance = 0;

    private:
      Point
      direction()
      {
        return rotation(random.uniform(0, 2 * pi)).u;
      }

      /** A circle, a rectangle with fillets, or a star of lines and arcs. */
      Edges
      shape(const Point centre, const double radius)
      {
        Edges loop;
        const unsigned int kind = random.below(4),
                           n = kind == 0 ? 3 :
                               kind == 1 ? 8 :
                                           6 + random.below(9);
        const double fillet = random.uniform(0.1, 0.4);
        for (unsigned int k = 0; k < n; ++k)
          if (kind == 0)
            loop.push_back({rotation(2 * pi * k / n).u, {}, 2 * pi / n});
          else if (kind == 1)
            loop.push_back({rotation(pi / 2 * (k >> 1))(
                              k % 2 == 0 ? Point(0.75, 0.75 - fillet) :
                                           Point(0.75 - fillet, 0.75)),
                            {},
                            k % 2 == 0 ? pi / 2 : 0});
          else
            loop.push_back(
              {random.uniform(0.72, 1) *
                 rotation(2 * pi * (k + random.uniform(-0.2, 0.2)) / n).u,
               {},
               random.chance(0.3) ? random.uniform(-0.4, 0.7) : 0});
        for (Edge &edge : loop)
          corners.push_back(edge.from = centre + radius * edge.from);
        for (unsigned int k = 0; k < n; ++k)
          loop[k].to = loop[(k + 1) % n].from;
        for (const Point axis : {Point(1.3, 0), Point(0, 1.3)})
          if (kind == 0 && random.chance(0.5))
            edges.push_back({centre - radius * axis, centre + radius * axis});
        return loop;
      }

      void
      add_loop(const Point centre, const double radius, const double sign)
      {
        for (const Edge &whole : shape(centre, radius))
          {
            area += sign * whole.swept_area();
            const auto past = [&] {
              return random.chance(0.15) ? random.uniform(0.001, 0.15) : 0;
            };
            const double cut =
              random.chance(0.3) ? random.uniform(0.2, 0.8) : 1;
            for (Edge edge : cut < 1 ? Edges{whole.part(-past(), cut),
                                             whole.part(cut, 1 + past())} :
                                       Edges{whole.part(-past(), 1 + past())})
              {
                if (random.chance(0.1))
                  {
                    // The plate is at least 1.2 wide.
                    const double gap = random.uniform(0, 1.2e-4);
                    edge.to += gap * direction();
                    // Closing it may turn both edges, neither of which is
                    // longer than 2.
                    allowance += 2 * gap;
                  }
                edges.push_back(edge);
                if (random.chance(0.15))
                  edges.push_back(random.chance(0.5) ?
                                    edge :
                                    edge.part(random.uniform(0, 0.4),
                                              random.uniform(0.6, 1)));
              }
          }
      }

      Random random;
      Edges edges;
      std::vector<Point> corners;
    };

    struct RandomDrawings : Reading
    {
    };
  } // namespace

  /** HARMAP_DRAWINGS sets their number. */
  TEST_F(RandomDrawings, GiveTheirAreaOrARefusalWithAPlace)
  {
    const char *setting = std::getenv("HARMAP_DRAWINGS");
    const unsigned int n = setting ? std::stoi(setting) : 1000;
    for (const bool is_svg : {false, true})
      {
        name = is_svg ? "random.svg" : "random.dxf";
        unsigned int n_refused = 0;
        for (unsigned int seed = 0; seed < n; ++seed)
          try
            {
              const RandomDrawing drawing(seed);

              EXPECT_NEAR(
                read(is_svg ? drawing.as_svg() : drawing.as_dxf()).area(),
                drawing.area,
                drawing.allowance)
                << name << ", seed " << seed;
            }
          catch (const InputError &error)
            {
              ++n_refused;
              std::cout << "seed " << seed << ": "
                        << split(error.what(), "\n")[0] << '\n';
              EXPECT_TRUE(std::regex_search(
                error.what(),
                std::regex(R"(line \d+.* at \([-\d.e+]+, [-\d.e+]+\))")));
            }
        std::cout << name << ": " << n_refused << " of " << n << " refused\n";
        EXPECT_LE(100 * n_refused, n);
      }
  }

  /** A stray line crosses this plate's rim, which has one joint open. */
  TEST_F(RandomDrawings, NeverDropHalfALoopAsAnOvershoot)
  {
    name = "random.dxf";
    expect_error(RandomDrawing(2645).as_dxf(), {"gap of 2.67"});
  }
} // namespace harmap
