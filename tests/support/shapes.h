#pragma once
#include "base/numbers.h"
#include "spline/curve.h"
#include "spline/interpolation.h"

#include <harmap/outline/outline.h>

#include <random>

/** Small outlines for tests of the layouts and the pipeline. */
namespace harmap::shapes
{
  inline std::vector<BoundaryCurve>
  polygon(const std::vector<Point> &corners)
  {
    std::vector<BoundaryCurve> curves;
    for (unsigned int k = 0; k < corners.size(); ++k)
      curves.push_back(
        {line(corners[k], corners[(k + 1) % corners.size()]), k});
    return curves;
  }

  inline std::vector<BoundaryCurve>
  l_shape()
  {
    return polygon({{0, 0}, {2, 0}, {2, 1}, {1, 1}, {1, 2}, {0, 2}});
  }

  /** The unit circle as one closed NURBS curve. */
  inline std::vector<BoundaryCurve>
  circle()
  {
    const double w = std::sqrt(0.5);
    return {{{{2, {0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4}},
              {{1, 0},
               {1, 1},
               {0, 1},
               {-1, 1},
               {-1, 0},
               {-1, -1},
               {0, -1},
               {1, -1},
               {1, 0}},
              {1, w, 1, w, 1, w, 1, w, 1}}}};
  }

  /** A square whose four cubic sides wave by a seeded amount, each with its own
   * knots. */
  inline std::vector<BoundaryCurve>
  wavy_square(const unsigned int seed, const double amplitude = 0.25)
  {
    std::mt19937 random(seed);
    const auto draw = [&] { return 2. * random() / std::mt19937::max() - 1; };
    std::vector<BoundaryCurve> curves =
      polygon({{0, 0}, {1, 0}, {1, 1}, {0, 1}});
    for (BoundaryCurve &side : curves)
      {
        const Point start = side.curve.points[0],
                    along = side.curve.points[1] - start;
        const double height = amplitude * draw(), skew = draw();
        side.curve =
          interpolate(uniform_knots(3, 4 + random() % 4), [&](const double t) {
            return start + t * along +
                   height * std::pow(std::sin(pi * t), 2) *
                     std::cos(4 * skew * t) * Point(-along.y, along.x);
          });
      }
    return curves;
  }
} // namespace harmap::shapes
