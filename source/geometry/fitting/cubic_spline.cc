#include "geometry/fitting/cubic_spline.h"

#include "spline/interpolation.h"

namespace harmap
{
  std::vector<Point>
  spline_slopes(const std::vector<Point> &points, const SplineEnds &ends)
  {
    const std::size_t n = points.size() - 1;
    std::vector<double> h;
    std::vector<Point> chords;
    for (std::size_t i = 0; i < n; ++i)
      {
        h.push_back(norm(points[i + 1] - points[i]));
        chords.push_back((points[i + 1] - points[i]) / h[i]);
      }
    std::vector<Point> d = chords;
    d.push_back(chords.back());

    // C2 continuity between the chords a and b:
    // h_b d_a + 2 (h_a + h_b) d_b + h_a d_{b+1} = 3 (h_b chord_a + h_a
    // chord_b).
    const auto between = [&](const std::size_t a, const std::size_t b) {
      return (h[b] * (3 * chords[a] - d[a]) +
              h[a] * (3 * chords[b] - d[b + 1])) /
             (2 * (h[a] + h[b]));
    };
    const auto free_end = [&](const Point chord, const Point next) {
      return ends.parabolic ? 2 * chord - next : (3 * chord - next) / 2;
    };
    // The system is diagonally dominant: a sweep halves the error.
    for (unsigned int sweep = 0; sweep < 60; ++sweep)
      {
        for (std::size_t i = 1; i < n; ++i)
          d[i] = between(i - 1, i);
        if (ends.periodic)
          d[0] = d[n] = between(n - 1, 0);
        else
          {
            d[0] = ends.slopes[0].value_or(free_end(chords[0], d[1]));
            d[n] = ends.slopes[1].value_or(free_end(chords[n - 1], d[n - 1]));
          }
      }
    return d;
  }

  Curve
  hermite_spline(const std::vector<Point> &points,
                 const std::vector<Point> &slopes)
  {
    Curve c1{{3, {0, 0, 0, 0}}, {points[0]}};
    KnotVector basis = c1.basis;
    double t = 0, last_h = 0;
    Point last_bend;
    for (std::size_t i = 0; i + 1 < points.size(); ++i)
      {
        const double h = norm(points[i + 1] - points[i]);
        const Point chord = (points[i + 1] - points[i]) / h;
        const Point bend = (6 * chord - 4 * slopes[i] - 2 * slopes[i + 1]) / h;
        if (i > 0)
          {
            const bool jumps =
              norm(bend - last_bend) * std::min(h, last_h) > 1e-9;
            basis.knots.insert(basis.knots.end(), jumps ? 2 : 1, t);
          }
        c1.points.push_back(points[i] + h / 3 * slopes[i]);
        c1.points.push_back(points[i + 1] - h / 3 * slopes[i + 1]);
        t += h;
        c1.basis.knots.insert(c1.basis.knots.end(), 2, t);
        last_h = h;
        last_bend = (2 * slopes[i] + 4 * slopes[i + 1] - 6 * chord) / h;
      }
    c1.points.push_back(points.back());
    c1.basis.knots.insert(c1.basis.knots.end(), 2, t);
    basis.knots.insert(basis.knots.end(), 4, t);
    return interpolate(basis,
                       [&](const double s) { return evaluate(c1, s).value; });
  }
} // namespace harmap
