#include "base/numbers.h"
#include "io/import/svg/geometry.h"

#include <algorithm>

namespace harmap::drawing
{
  namespace
  {
    /** A gap to the start is rounding only within so many units of the last
     * digit, and within these shares of the subpath and of its last curve. */
    constexpr double rounding_units = 5, share_of_path = 2e-3,
                     share_of_curve = 0.1;

    /** Sides that part at a smaller slope are those of a thin strip. */
    constexpr double strip_slope = 0.1;

    /** The arc between two points, after appendix B.2 of the SVG 2 standard. */
    Curve
    endpoint_arc(const Point from,
                 const Point to,
                 const Point radii,
                 const double tilt,
                 const bool large,
                 const bool positive)
    {
      if (std::min(radii.x, radii.y) < 1e-30 || from == to)
        return line(from, to);
      // In these coordinates the ellipse is a unit circle.
      const Point half =
        (scaling(1 / radii.x, 1 / radii.y) * rotation(-tilt))((to - from) / 2);
      const double length = norm(half);
      if (length < 1e-7 && !large)
        return line(from, to);
      // Radii that are too small grow until they reach.
      const double growth = length > 1 - 1e-14 ? length : 1;
      const double short_sweep = 2 * std::asin(length / growth),
                   sweep = (positive ? 1 : -1) *
                           (large ? 2 * pi - short_sweep : short_sweep);
      // The arc leaves its start at half its sweep from the chord.
      const Point ahead = rotation(-sweep / 2)(half / length),
                  radius = (positive ? -1 : 1) * left_of(ahead);
      Curve arc = (translation(from) * rotation(tilt) *
                   scaling(growth * radii.x, growth * radii.y) *
                   Affine{radius, left_of(radius)})(
        translation({-1, 0})(unit_arc(0, sweep)));
      arc.points.front() = from;
      arc.points.back() = to;
      return arc;
    }

    /** Follows the commands of a path. */
    class Pen
    {
    public:
      Pen(const std::string_view data, const std::string &place, Source &source)
        : in(data, place)
        , source(source)
      {
        if (in.peek() != '\0' && (in.peek() | 0x20) != 'm')
          in.expected("a path that starts with M");
        for (char command = 0; in.peek() != '\0';)
          {
            source.spend(1);
            if (!in.at_number() || (command | 0x20) == 'z')
              {
                if (std::string_view("MmZzLlHhVvCcSsQqTtAa").find(in.peek()) ==
                    std::string_view::npos)
                  in.expected("a path command");
                command = in.take();
              }
            else if ((command | 0x20) == 'm')
              command = command == 'm' ? 'l' : 'L';
            follow(command);
          }
        absorb_rounding();
      }

      std::vector<Subpath> subpaths;

    private:
      void
      follow(const char command)
      {
        const char kind = command | 0x20;
        const Point origin = command == kind ? at : Point();
        const auto next = [&] { return origin + in.point(); };
        // S and T mirror the last control point of a curve of their degree.
        const auto mirrored = [&](const std::string_view after) {
          return after.find(last_kind) == std::string_view::npos ?
                   at :
                   2 * at - subpaths.back().back().points.rbegin()[1];
        };
        if (kind == 'm' || kind == 'z')
          {
            absorb_rounding();
            if (kind == 'z' && at != start)
              draw(line(at, start));
            at = start = kind == 'm' ? next() : start;
            subpaths.emplace_back();
          }
        else if (kind == 'l')
          draw(line(at, next()));
        else if (kind == 'h')
          draw(line(at, {origin.x + in.number(), at.y}));
        else if (kind == 'v')
          draw(line(at, {at.x, origin.y + in.number()}));
        else if (kind == 'c' || kind == 's')
          draw(bezier(
            {at, kind == 'c' ? next() : mirrored("cs"), next(), next()}));
        else if (kind == 'q' || kind == 't')
          draw(bezier({at, kind == 'q' ? next() : mirrored("qt"), next()}));
        else
          {
            const Point radii = in.point();
            const double tilt = in.number() * pi / 180;
            const bool large = in.flag(), positive = in.flag();
            draw(endpoint_arc(at,
                              next(),
                              {std::abs(radii.x), std::abs(radii.y)},
                              tilt,
                              large,
                              positive));
          }
        last_kind = kind;
        is_relative = kind != 'm' && (is_relative || command == kind);
      }

      void
      draw(Curve curve)
      {
        at = curve.points.back();
        subpaths.back().push_back(std::move(curve));
      }

      /** Whether a short gap to the start is an edge: a step between straight
       * lines in whole numbers, or the end of a thin strip. */
      bool
      closes_on_purpose() const
      {
        const std::vector<Point> &first = subpaths.back().front().points,
                                 &last = subpaths.back().back().points;
        const Point out = first[1] - first[0],
                    back = last.rbegin()[1] - last.back();
        return (in.resolution() >= 1 && last.size() == 2) ||
               std::abs(cross(out, back)) < strip_slope * dot(out, back);
      }

      /** Rounded relative steps end a few units of their last digit off the
       * start. That is no edge of the shape, so the end moves to the start. */
      void
      absorb_rounding()
      {
        if (subpaths.empty() || subpaths.back().empty())
          return;
        std::vector<Point> &last = subpaths.back().back().points;
        Box box;
        for (const Curve &curve : subpaths.back())
          box.add(curve.points);
        const double gap = norm(at - start);
        if (gap > 1e-9 * box.size() &&
            (gap > rounding_units * in.resolution() ||
             gap > share_of_path * box.size() ||
             gap > share_of_curve * box_around(last).size() || !is_relative ||
             closes_on_purpose()))
          return;
        if (gap > 1e-9 * box.size())
          source.note("closed paths whose relative steps miss their start by "
                      "the rounding of their last digit.");
        // The neighbouring control point follows, which keeps the direction.
        if (last.size() > 3)
          last.rbegin()[1] += start - at;
        last.back() = at = start;
      }

      Scanner in;
      Source &source;
      Point at, start;
      char last_kind = 'm';
      bool is_relative = false;
    };
  } // namespace

  std::vector<Subpath>
  parse_path(const std::string_view data,
             const std::string &place,
             Source &source)
  {
    return Pen(data, place, source).subpaths;
  }

  Subpath
  rounded_rectangle(const Point corner, const Point size, Point radii)
  {
    radii = {std::min(radii.x, size.x / 2), std::min(radii.y, size.y / 2)};
    if (radii.x <= 0 || radii.y <= 0)
      radii = {};
    const std::array<Point, 4> centres{
      corner + Point(size.x - radii.x, radii.y),
      corner + size - radii,
      corner + Point(radii.x, size.y - radii.y),
      corner + radii};
    Subpath path;
    const Point start = corner + Point(radii.x, 0);
    Point at = start;
    for (unsigned int k = 0; k < 4; ++k)
      {
        const Curve arc = Affine{{radii.x, 0}, {0, radii.y}, centres[k]}(
          unit_arc((k - 1.) * pi / 2, pi / 2));
        path.push_back(line(at, arc.points.front()));
        if (radii != Point())
          path.push_back(arc);
        at = arc.points.back();
      }
    path.back().points.back() = start;
    return path;
  }
} // namespace harmap::drawing
