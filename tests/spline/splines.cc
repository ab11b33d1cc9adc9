#include "spline/curve.h"
#include "spline/interpolation.h"
#include "spline/knot_insertion.h"
#include "spline/patch.h"

#include <gtest/gtest.h>

namespace harmap
{
  namespace
  {
    const KnotVector uneven{
      3, {0, 0, 0, 0, 0.1, 0.35, 0.35, 0.6, 0.6, 0.6, 1, 1, 1, 1}};

    Point
    cubic(const Point at)
    {
      return {at.x * at.x * at.x * at.y, at.y * at.y + at.x};
    }

    TEST(Splines, InterpolationReproducesPolynomialsWithTheirDerivatives)
    {
      const Patch patch = interpolate({uneven, uniform_knots(2, 3)}, cubic);
      for (const Point at : {Point(0, 0), Point(0.35, 0.2), Point(0.77, 1)})
        {
          const PatchPoint x = evaluate(patch, at, 2);
          EXPECT_LT(norm(x.value - cubic(at)), 1e-14);
          EXPECT_LT(norm(x.du - Point(3 * at.x * at.x * at.y, 1)), 1e-12);
          EXPECT_LT(norm(x.duu - Point(6 * at.x * at.y, 0)), 1e-11);
          EXPECT_LT(norm(x.duv - Point(3 * at.x * at.x, 0)), 1e-11);
          EXPECT_LT(norm(x.dvv - Point(0, 2)), 1e-11);
        }
    }

    TEST(Splines, TransposedInterpolationIsTheTranspose)
    {
      const Interpolation interpolation(uneven);
      std::vector<Point> a, b;
      for (const double t : interpolation.points())
        {
          a.emplace_back(std::sin(9 * t), t);
          b.emplace_back(1 - t, std::cos(7 * t));
        }
      double difference = 0;
      for (std::size_t i = 0; i < a.size(); ++i)
        difference += dot(interpolation.solve(a)[i], b[i]) -
                      dot(a[i], interpolation.solve_transposed(b)[i]);
      EXPECT_NEAR(difference, 0, 1e-13);
    }

    TEST(Splines, KnotInsertionKeepsThePatch)
    {
      const Patch patch = interpolate({uneven, uneven}, [](const Point at) {
        return Point(std::sin(9 * at.x * at.y), std::cos(7 * at.x + at.y));
      });
      const Patch fine =
        refined(patch, {bisected(uneven), with_knots(uneven, {0.1, 0.9})});
      for (unsigned int i = 0; i <= 40; ++i)
        {
          const Point at(i / 40., (7 * i % 41) / 40.);
          EXPECT_LT(norm(evaluate(patch, at).value - evaluate(fine, at).value),
                    1e-14);
        }
    }

    TEST(Splines, SegmentClampsAnUnclampedRationalCurve)
    {
      const Curve curve{{2, {0, 1, 2, 3, 4, 5, 6}},
                        {{0, 0}, {1, 2}, {3, 1}, {4, 4}},
                        {1, 2, 0.5, 1}};
      const Curve part = segment(curve, 2, 3.5);
      EXPECT_LT(norm(part.points.front() - evaluate(curve, 2.).value), 1e-14);
      for (const double t : {2.3, 3., 3.5})
        EXPECT_LT(norm(evaluate(part, t).tangent - evaluate(curve, t).tangent),
                  1e-13);
    }

    TEST(Splines, QuarterCircleHasItsLength)
    {
      const Curve arc{
        uniform_knots(2, 1), {{1, 0}, {1, 1}, {0, 1}}, {1, std::sqrt(0.5), 1}};
      EXPECT_NEAR(arc_length(reversed(arc), 1, 0), std::acos(0.), 1e-12);
    }
  } // namespace
} // namespace harmap
