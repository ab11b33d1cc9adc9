#include "io/import/svg/elements.h"

#include "base/numbers.h"

#include <algorithm>

namespace harmap::drawing
{
  namespace
  {
    /** The attributes rx and ry, either of which stands in for the other. */
    Point
    radii_of(const SvgElement &element)
    {
      const Point given = element.point("rx", "ry", {-1, -1});
      return {given.x < 0 ? given.y : given.x, given.y < 0 ? given.x : given.y};
    }

    Subpath
    ellipse(const Point centre, const Point radii)
    {
      if (radii.x <= 0 || radii.y <= 0)
        return {};
      Curve curve =
        Affine{{radii.x, 0}, {0, radii.y}, centre}(unit_arc(0, 2 * pi));
      curve.points.back() = curve.points.front();
      return {curve};
    }

    Subpath
    polyline(const SvgElement &element, const bool closed, Source &source)
    {
      std::vector<Point> points;
      for (Scanner in(element.node.attribute("points").value(), element.place);
           in.peek() != '\0';
           source.spend(1))
        points.push_back(in.point());
      if (closed && !points.empty() && points.back() != points[0])
        points.push_back(points[0]);
      Subpath path;
      for (std::size_t i = 1; i < points.size(); ++i)
        path.push_back(line(points[i - 1], points[i]));
      return path;
    }
  } // namespace

  std::string
  SvgElement::text(const char *name) const
  {
    const auto entry = style.find(name);
    if (entry == style.end() || local_name(node) == "svg")
      return node.attribute(name).value();
    // A path is given as path("...").
    const std::vector<std::string> parts = split(entry->second, "\"'");
    return parts.size() == 3       ? parts[1] :
           entry->second == "none" ? "" :
                                     entry->second;
  }

  double
  SvgElement::length(const char *name,
                     const unsigned int axis,
                     const double fallback) const
  {
    const std::string given = trimmed(text(name));
    if (given.empty() || given == "auto")
      return fallback;
    return parse_length(
      given, axis < 2 ? viewport[axis] : norm(viewport) / std::sqrt(2.), place);
  }

  Point
  SvgElement::point(const char *x, const char *y, const Point fallback) const
  {
    return {length(x, 0, fallback.x), length(y, 1, fallback.y)};
  }

  std::optional<std::array<Point, 2>>
  SvgElement::view_box() const
  {
    Scanner in(node.attribute("viewBox").value(), place);
    if (in.peek() == '\0')
      return std::nullopt;
    return std::array{in.point(), in.point()};
  }

  Affine
  SvgElement::view_transform(const Point size) const
  {
    const auto box = view_box();
    if (!box)
      return {};
    const auto &[corner, extent] = *box;
    const std::string rule =
      node.attribute("preserveAspectRatio").as_string("xMidYMid");
    const auto says = [&](const char *word) {
      return rule.find(word) != std::string::npos;
    };
    Point scale(size.x / extent.x, size.y / extent.y);
    if (!says("none"))
      scale.x = scale.y =
        says("slice") ? std::max(scale.x, scale.y) : std::min(scale.x, scale.y);
    const Point shift(
      (size.x - scale.x * extent.x) * (says("xMid") / 2. + says("xMax")),
      (size.y - scale.y * extent.y) * (says("YMid") / 2. + says("YMax")));
    return translation(shift) * scaling(scale.x, scale.y) *
           translation(-corner);
  }

  std::optional<std::vector<Subpath>>
  SvgElement::subpaths(Source &source) const
  {
    const std::string name = local_name(node);
    Subpath path;
    if (name == "path")
      return parse_path(text("d"), place, source);
    if (name == "rect")
      {
        if (const Point size = point("width", "height");
            size.x > 0 && size.y > 0)
          path = rounded_rectangle(point("x", "y"), size, radii_of(*this));
      }
    else if (name == "circle")
      path = ellipse(point("cx", "cy"), length("r", 2) * Point(1, 1));
    else if (name == "ellipse")
      path = ellipse(point("cx", "cy"), radii_of(*this));
    else if (name == "line")
      path = {line(point("x1", "y1"), point("x2", "y2"))};
    else if (name == "polygon" || name == "polyline")
      path = polyline(*this, name == "polygon", source);
    else
      return std::nullopt;
    return std::vector<Subpath>{path};
  }
} // namespace harmap::drawing
