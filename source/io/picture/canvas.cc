#include "io/picture/canvas.h"

#include "base/text.h"

#include <boost/geometry/algorithms/simplify.hpp>
#include <boost/geometry/geometries/register/linestring.hpp>
#include <boost/geometry/geometries/register/point.hpp>
#include <boost/geometry/strategies/strategies.hpp>

BOOST_GEOMETRY_REGISTER_POINT_2D(harmap::Point, double, cs::cartesian, x, y)
BOOST_GEOMETRY_REGISTER_LINESTRING(harmap::Polyline)

namespace harmap
{
  namespace
  {
    /** In pixels: a smaller deviation does not show, and the drawing fits a
     * screen. */
    constexpr double invisible = 0.06, most_width = 952, most_height = 760,
                     least_width = 720;

  } // namespace

  Canvas::Canvas(const Box &window)
    : window(window)
    , scale(std::min(most_width / (window.high.x - window.low.x),
                     most_height / (window.high.y - window.low.y)))
  {
    const Point sides = scale * (window.high - window.low);
    width = std::round(std::max(sides.x + 2 * margin, least_width));
    drawing.low = {(width - sides.x) / 2, margin};
    drawing.high = drawing.low + sides;
  }

  std::string
  path_data(const Polyline &line)
  {
    // Short runs bound the depth of the recursion in Douglas and Peucker's
    // method.
    constexpr std::size_t run = 1024;
    Polyline kept{line[0]};
    for (std::size_t i = 0; i + 1 < line.size(); i += run)
      {
        Polyline thinned;
        boost::geometry::simplify(
          Polyline(&line[i], &line[std::min(i + run, line.size() - 1)] + 1),
          thinned,
          invisible);
        kept.insert(kept.end(), thinned.begin() + 1, thinned.end());
      }
    return 'M' + joined(kept, " ", [](const Point point) {
             return pixel_text(point.x) + ',' + pixel_text(point.y);
           });
  }

  std::string
  pixel_text(const double pixels)
  {
    return exact_text(std::isfinite(pixels) ? std::round(100 * pixels) / 100 :
                                              0);
  }
} // namespace harmap
