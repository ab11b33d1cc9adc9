#pragma once
#include "base/numbers.h"
#include "geometry/shapes.h"
#include "map/weighted_patches.h"
#include "parameters/parameter_file.h"

#include <harmap/io/files.h>
#include <harmap/parameterise.h>

/** Small drawings with inner lines, and measures of their maps. */
namespace harmap::drawings
{
  inline Curve
  polyline(const std::vector<Point> &points)
  {
    return {uniform_knots(1, points.size() - 1), points};
  }

  inline Curve
  rectangle(const Point low, const Point high)
  {
    return polyline({low, {high.x, low.y}, high, {low.x, high.y}, low});
  }

  inline Curve
  circle(const Point centre, const double radius)
  {
    Curve curve =
      (translation(centre) * scaling(radius, radius))(unit_arc(0, 2 * pi));
    curve.points.back() = curve.points.front();
    return curve;
  }

  /** Curves with settings such as "Geometry/Materials = all". */
  inline Parameters
  drawing(std::vector<Curve> curves, const std::vector<std::string> &settings)
  {
    Parameters parameters;
    parameters.geometry.curves = std::move(curves);
    for (const std::string &setting : settings)
      set_parameter(parameters, setting);
    return parameters;
  }

  inline Map
  map_of(const Parameters &parameters)
  {
    return parameterise(read_outline(parameters.geometry), parameters);
  }

  inline Curve
  side_of(const Map &map, const Map::Interface &pair, const unsigned int k)
  {
    const Curve curve =
      side_curve(weighted_patch(map, pair.patches[k]), pair.sides[k]);
    return k == 1 && pair.reversed ? reversed(curve) : curve;
  }

  /** By id. */
  inline std::map<unsigned int, double>
  lengths(const Map &map, const std::vector<Map::BoundarySegment> &segments)
  {
    std::map<unsigned int, double> sums;
    for (const auto &[patch, side, begin, end, id] : segments)
      sums[id] +=
        arc_length(side_curve(weighted_patch(map, patch), side), begin, end);
    return sums;
  }
} // namespace harmap::drawings
