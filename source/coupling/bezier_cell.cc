#include "coupling/bezier_cell.h"

#include "base/assert.h"
#include "spline/knot_vector.h"

namespace harmap
{
  namespace
  {
    constexpr unsigned int max_newton_steps = 20;
    /** A step under this share of the residual is held by the square's edge. */
    constexpr double stalled = 1e-3;

    constexpr double binomial[5][5] = {
      {1}, {1, 1}, {1, 2, 1}, {1, 3, 3, 1}, {1, 4, 6, 4, 1}};

    using Row = std::array<double, max_degree + 1>;

    /** The derivatives of one order of the Bernstein polynomials at t. */
    Row
    bernstein(const unsigned int degree,
              const unsigned int order,
              const double t)
    {
      Row b{order <= degree ? 1. : 0.};
      for (unsigned int n = 1; n <= degree; ++n)
        {
          // B(n, i) = t B(n-1, i-1) + (1 - t) B(n-1, i), and its derivative is
          // n (B(n-1, i-1) - B(n-1, i)).
          const bool derives = n + order > degree;
          const double left = derives ? n : t, right = derives ? -left : 1 - t;
          for (unsigned int i = n; i > 0; --i)
            b[i] = left * b[i - 1] + right * b[i];
          b[0] *= right;
        }
      return b;
    }

    /** The point of the unit square where the linearised map comes nearest to
     * a point at the offset r. */
    Point
    newton_point(const Point at, const std::array<Point, 2> &t, const Point r)
    {
      const Point free =
        at + Point(cross(r, t[1]), cross(t[0], r)) / cross(t[0], t[1]);
      Point best = free;
      double least = HUGE_VAL;
      for (const unsigned int d : {0, 1})
        if (!(free[d] >= 0 && free[d] <= 1))
          {
            const unsigned int e = 1 - d;
            Point next;
            next[d] = free[d] > 1 ? 1 : 0;
            const Point rest = r - (next[d] - at[d]) * t[d];
            next[e] =
              std::clamp(at[e] + dot(rest, t[e]) / dot(t[e], t[e]), 0., 1.);
            if (const double left = norm(rest - (next[e] - at[e]) * t[e]);
                left < least)
              {
                least = left;
                best = next;
              }
          }
      return best;
    }
  } // namespace

  BezierCell::BezierCell(const std::array<unsigned int, 2> degrees,
                         std::vector<Homogeneous> net,
                         const bool is_rational)
    : degrees(degrees)
    , net(std::move(net))
    , is_rational(is_rational)
  {}

  BezierCell::Sums
  BezierCell::sums(const Point unit, const unsigned int order) const
  {
    Assert(order <= max_order, ExcMessage("There is no such derivative."));
    std::array<Row, max_order + 1> second;
    for (unsigned int j = 0; j <= order; ++j)
      second[j] = bernstein(degrees[1], j, unit.y);
    Sums result;
    for (unsigned int i = 0; i <= order; ++i)
      {
        const Row first = bernstein(degrees[0], i, unit.x);
        for (unsigned int b = 0; b <= degrees[1]; ++b)
          {
            Homogeneous row;
            for (unsigned int a = 0; a <= degrees[0]; ++a)
              row.add(first[a], net[b * (degrees[0] + 1) + a]);
            for (unsigned int j = 0; i + j <= order; ++j)
              result[i][j].add(second[j][b], row);
          }
      }
    return result;
  }

  Point
  BezierCell::point(const Point unit) const
  {
    const Homogeneous x = sums(unit, 0)[0][0];
    return is_rational ? x.point / x.weight : x.point;
  }

  double
  BezierCell::weight(const Point unit) const
  {
    return is_rational ? sums(unit, 0)[0][0].weight : 1;
  }

  BezierCell::Derivatives
  BezierCell::derivatives(const Point unit, const unsigned int order) const
  {
    const Sums s = sums(unit, order);
    Derivatives x;
    for (unsigned int i = 0; i <= order; ++i)
      for (unsigned int j = 0; i + j <= order; ++j)
        {
          x[i][j] = s[i][j].point;
          if (!is_rational)
            continue;
          // Leibniz's rule for numerator = weight * x, solved for x[i][j].
          for (unsigned int k = 0; k <= i; ++k)
            for (unsigned int l = k == 0 ? 1 : 0; l <= j; ++l)
              x[i][j] -= binomial[i][k] * binomial[j][l] * s[k][l].weight *
                         x[i - k][j - l];
          x[i][j] = x[i][j] / s[0][0].weight;
        }
    return x;
  }

  Box
  BezierCell::box() const
  {
    Box result;
    for (const Homogeneous &x : net)
      result.add(x.point / x.weight);
    return result;
  }

  BezierCell::Preimage
  BezierCell::preimage(const Point x,
                       const Point start,
                       const double round_off) const
  {
    Preimage best{start, HUGE_VAL};
    Point at = start;
    for (unsigned int n = 0; n < max_newton_steps; ++n)
      {
        const Derivatives y = derivatives(at, 1);
        const Point r = x - y[0][0],
                    next = newton_point(at, {y[1][0], y[0][1]}, r);
        if (norm(r) <= round_off)
          return {std::isfinite(next.x + next.y) ? next : at, norm(r)};
        if (norm(r) < best.distance)
          best = {at, norm(r)};
        if (!(norm((next.x - at.x) * y[1][0] + (next.y - at.y) * y[0][1]) >
              stalled * norm(r)))
          break;
        at = next;
      }
    return best;
  }
} // namespace harmap
