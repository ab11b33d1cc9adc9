#include "base/numbers.h"
#include "geometry/fitting/cubic_spline.h"
#include "io/import/dxf/records.h"

#include <algorithm>

namespace harmap::drawing
{
  namespace
  {
    using SpaceCurves = std::vector<SpaceCurve>;

    constexpr double degree = pi / 180;

    /** Files write 2 pi with six digits or more. */
    constexpr double angle_rounding = 1e-5;

    /** A flatter arc is within round-off of its chord. */
    constexpr double least_bulge = 1e-7;

    /** The angle from start to end, counter-clockwise; files round a full turn
     * either way. */
    double
    sweep_between(const double start, const double end)
    {
      const double sweep = std::fmod(end - start, 2 * pi);
      if (std::abs(std::abs(end - start) - 2 * pi) < angle_rounding)
        return 2 * pi;
      return sweep <= 0 ? sweep + 2 * pi : sweep;
    }

    /** A line, or the arc whose bulge is the tangent of a quarter of its angle.
     */
    Curve
    bulged(const Point from, const Point to, const double bulge)
    {
      if (std::abs(bulge) < least_bulge)
        return line(from, to);
      const Point chord = to - from;
      const Point radius =
        -0.5 * chord - (1 - bulge * bulge) / (4 * bulge) * left_of(chord);
      // Taken from its start, a flat arc loses nothing to its distant centre.
      Curve arc = Affine{radius, left_of(radius), from}(
        translation({-1, 0})(unit_arc(0, 4 * std::atan(bulge))));
      arc.points.back() = to;
      return arc;
    }

    struct Vertex
    {
      Vector3 at;
      double bulge = 0;
    };

    SpaceCurves
    polyline(std::vector<Vertex> vertices,
             const bool closed,
             const Frame &frame)
    {
      if (closed && !vertices.empty())
        vertices.push_back(vertices[0]);
      SpaceCurves curves;
      for (std::size_t i = 1; i < vertices.size(); ++i)
        {
          const auto &[a, bulge] = vertices[i - 1];
          const Vector3 &b = vertices[i].at;
          if (norm(b - a) == 0)
            continue;
          SpaceCurve curve{bulged({a.x, a.y}, {b.x, b.y}, bulge), {}};
          curve.heights.assign(curve.plan.points.size(), a.z);
          curve.heights.back() = b.z;
          curves.push_back(frame(curve));
        }
      return curves;
    }

    SpaceCurves
    light_polyline(const Record &entity)
    {
      std::vector<Vertex> vertices;
      const double elevation = entity.number(38, 0.);
      for (const Vector3 &point : entity.points(10))
        vertices.push_back({{point.x, point.y, elevation}});
      std::size_t n = 0;
      for (const Group &group : entity.groups)
        if (group.code == 10)
          ++n;
        else if (group.code == 42 && n > 0)
          vertices[n - 1].bulge = entity.number(group);
      if (static_cast<int>(n) < entity.integer(90))
        reject(entity.place(),
               "it announces ",
               entity.integer(90),
               " vertices but has ",
               n,
               ". Export the drawing again.");
      return polyline(vertices, entity.integer(70) & 1, object_frame(entity));
    }

    SpaceCurves
    heavy_polyline(const Record &entity)
    {
      constexpr int closed = 1, spatial = 8, frame_point = 16;
      const int flags = entity.integer(70);
      std::vector<Vertex> vertices;
      for (const Record &vertex : entity.vertices)
        if (!(vertex.integer(70) & frame_point))
          {
            vertices.push_back({vertex.point(10), vertex.number(42, 0.)});
            if (!(flags & spatial))
              vertices.back().at.z = entity.number(30, 0.);
          }
      return polyline(vertices,
                      flags & closed,
                      flags & spatial ? Frame() : object_frame(entity));
    }

    SpaceCurve
    circular_arc(const Record &entity, const double start, const double sweep)
    {
      const double r = std::abs(entity.number(40));
      return (object_frame(entity) *
              Frame{{r, 0, 0}, {0, r, 0}, {}, entity.point(10)})(
        unit_arc(start, sweep));
    }

    SpaceCurve
    ellipse(const Record &entity)
    {
      const Vector3 major = entity.point(11),
                    minor =
                      entity.number(40) * cross(object_frame(entity).w, major);
      const double start = entity.number(41, 0.);
      return Frame{major, minor, {}, entity.point(10)}(
        unit_arc(start, sweep_between(start, entity.number(42, 2 * pi))));
    }

    /** What CAD programs draw through fit points: the cubic by chord length,
     * with the given end directions or else without curvature at the ends. */
    SpaceCurves
    spline_through_fit_points(const Record &entity)
    {
      const std::vector<Vector3> given = entity.points(11);
      if (given.size() < 2)
        reject(entity.place(),
               "the spline has no points. Export the drawing again.");
      SpaceCurves polygon;
      for (const Vector3 &point : given)
        polygon.push_back(space_line(given[0], point));
      std::optional<Frame> plane = common_plane(polygon, *entity.source);
      if (!plane)
        reject(entity.place(),
               "the spline is not planar. Flatten the drawing.");
      plane->origin = dot(given[0], plane->w) * plane->w;
      const auto in_plane = [&](const Vector3 &a) {
        return Point(dot(a, plane->u), dot(a, plane->v));
      };

      const double least =
        1e-10 * norm(given[0] - given[given.size() / 2]) + 1e-100;
      std::vector<Point> points;
      for (const Vector3 &point : given)
        if (points.empty() || norm(in_plane(point) - points.back()) > least)
          points.push_back(in_plane(point));
      if (points.size() < 2)
        return {};
      SplineEnds ends;
      for (const int end : {0, 1})
        if (entity.find(12 + end) && norm(entity.point(12 + end)) > 0)
          ends.slopes[end] = in_plane(unit(entity.point(12 + end)));
      if (entity.integer(70) & 1)
        {
          if (norm(points.back() - points[0]) > least)
            points.push_back(points[0]);
          ends.periodic = !ends.slopes[0] && !ends.slopes[1];
        }
      return {(*plane)(hermite_spline(points, spline_slopes(points, ends)))};
    }

    SpaceCurves
    spline(const Record &entity)
    {
      if (!entity.find(10))
        return spline_through_fit_points(entity);
      const unsigned int p = entity.integer(71, 3);
      SpaceCurve curve{{{p, entity.numbers(40)}, {}, entity.numbers(41)}, {}};
      for (const Vector3 &point : entity.points(10))
        {
          curve.plan.points.emplace_back(point.x, point.y);
          curve.heights.push_back(point.z);
        }
      if (curve.plan.basis.knots.empty() && curve.heights.size() > p &&
          p <= max_degree)
        curve.plan.basis = uniform_knots(p, curve.heights.size() - p);
      return {checked_spline(curve, entity.place())};
    }
  } // namespace

  Frame
  object_frame(const Record &entity)
  {
    const Vector3 extrusion{
      entity.number(210, 0.), entity.number(220, 0.), entity.number(230, 1.)};
    if (norm(extrusion) < 1e-12)
      return {};
    // The "arbitrary axis algorithm" of the DXF reference.
    const Vector3 w = unit(extrusion);
    const bool near_z = std::abs(w.x) < 1. / 64 && std::abs(w.y) < 1. / 64;
    const Vector3 u =
      unit(cross(near_z ? Vector3{0, 1, 0} : Vector3{0, 0, 1}, w));
    return {u, cross(w, u), w};
  }

  std::optional<SpaceCurves>
  entity_curves(const Record &entity)
  {
    constexpr int mesh_flags = 16 | 64;
    if (entity.type == "LINE")
      return SpaceCurves{space_line(entity.point(10), entity.point(11))};
    if (entity.type == "CIRCLE")
      return SpaceCurves{circular_arc(entity, 0, 2 * pi)};
    if (entity.type == "ARC")
      {
        const double start = entity.number(50) * degree,
                     end = entity.number(51) * degree;
        return SpaceCurves{circular_arc(
          entity, start, start == end ? 0 : sweep_between(start, end))};
      }
    if (entity.type == "ELLIPSE")
      return SpaceCurves{ellipse(entity)};
    if (entity.type == "SPLINE")
      return spline(entity);
    if (entity.type == "LWPOLYLINE")
      return light_polyline(entity);
    if (entity.type == "POLYLINE" && !(entity.integer(70) & mesh_flags))
      return heavy_polyline(entity);
    return std::nullopt;
  }
} // namespace harmap::drawing
