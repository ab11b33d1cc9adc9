#include "io/picture/canvas.h"

#include "base/text.h"

namespace harmap
{
  namespace
  {
    /** In pixels: a smaller deviation does not show, and the drawing fits a
     * screen. */
    constexpr double invisible = 0.06, most_width = 952, most_height = 760,
                     least_width = 720;

    /** Douglas and Peucker's thinning: the points after first, up to last. */
    void
    append_thinned(const Point *first, const Point *last, std::string &data)
    {
      const Point along = *last - *first;
      const Point *furthest = nullptr;
      double largest = invisible;
      for (const Point *p = first + 1; p < last; ++p)
        {
          const double t = std::clamp(dot(*p - *first, along) /
                                        std::max(dot(along, along), 1e-30),
                                      0.,
                                      1.),
                       distance = norm(*p - *first - t * along);
          if (distance > largest)
            {
              largest = distance;
              furthest = p;
            }
        }
      if (furthest == nullptr)
        {
          data += ' ' + pixel_text(last->x) + ',' + pixel_text(last->y);
          return;
        }
      append_thinned(first, furthest, data);
      append_thinned(furthest, last, data);
    }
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
    std::string data =
      'M' + pixel_text(line[0].x) + ',' + pixel_text(line[0].y);
    // Short runs bound the depth of the recursion.
    constexpr std::size_t run = 1024;
    for (std::size_t i = 0; i + 1 < line.size(); i += run)
      append_thinned(&line[i], &line[std::min(i + run, line.size() - 1)], data);
    return data;
  }

  std::string
  pixel_text(const double pixels)
  {
    return exact_text(std::isfinite(pixels) ? std::round(100 * pixels) / 100 :
                                              0);
  }
} // namespace harmap
