#include "base/numbers.h"
#include "outline/patch_outline.h"
#include "spline/curve.h"
#include "spline/patch.h"
#include "support/input_errors.h"

#include <harmap/outline/outline.h>

#include <algorithm>
#include <random>

namespace harmap
{
  namespace
  {
    using Curves = std::vector<BoundaryCurve>;

    Curves
    operator+(Curves a, const Curves &b)
    {
      a.insert(a.end(), b.begin(), b.end());
      return a;
    }

    Curves
    bezier(const std::vector<Point> &points)
    {
      return {{{uniform_knots(points.size() - 1, 1), points}}};
    }

    Curves
    polygon(const std::vector<Point> &corners)
    {
      Curves sides;
      for (std::size_t i = 0; i < corners.size(); ++i)
        sides.push_back({line(corners[i], corners[(i + 1) % corners.size()])});
      return sides;
    }

    Curves
    square(const Point c, const double r)
    {
      return polygon({c + Point(-r, -r),
                      c + Point(r, -r),
                      c + Point(r, r),
                      c + Point(-r, r)});
    }

    /** One NURBS curve, which starts at an angle of no significance. */
    Curves
    circle(const Point centre, const double radius)
    {
      Curve curve{
        {2, {0, 0, 0, 1, 1, 2, 2, 3, 3, 3}}, {}, {1, 0.5, 1, 0.5, 1, 0.5, 1}};
      for (unsigned int i = 0; i < 7; ++i)
        curve.points.push_back(centre + radius / curve.weights[i] *
                                          Point(std::cos(0.3 + i * pi / 3),
                                                std::sin(0.3 + i * pi / 3)));
      return {{curve}};
    }

    /** A uniform quadratic spline, whose area is 5/6 of its control square's.
     */
    Curves
    periodic()
    {
      return {{{{2, {0, 1, 2, 3, 4, 5, 6, 7, 8}},
                {{0, 0}, {1, 0}, {1, 1}, {0, 1}, {0, 0}, {1, 0}}}}};
    }

    /** Both sides of its tail at (1, 0) are tangent to the x-axis. */
    Curves
    teardrop()
    {
      return bezier({{1, 0}, {0.5, 0}, {0, 0.3}, {0, 0}}) +
             bezier({{0, 0}, {0, -0.3}, {0.5, 0}, {1, 0}});
    }

    Curves
    moved(Curves curves, const double scale, const Point shift)
    {
      for (BoundaryCurve &given : curves)
        for (Point &point : given.curve.points)
          point = scale * point + shift;
      return curves;
    }

    void
    expect_rejected(const Curves &curves, const std::vector<std::string> &words)
    {
      expect_input_error([&] { return Outline(curves); }, words);
    }

    Point
    end_of(const Outline &outline, const Outline::Link link, const bool is_last)
    {
      const Curve &curve = outline.curves()[link.curve].curve;
      return evaluate(curve,
                      is_last != link.reversed ? curve.basis.back() :
                                                 curve.basis.front())
        .value;
    }

    /** Checks that the links connect, and gives the area of their chords. */
    double
    chord_area(const Outline &outline, const Outline::Loop &loop)
    {
      double area = 0;
      Point last = end_of(outline, loop.links.back(), true);
      for (const Outline::Link link : loop.links)
        {
          EXPECT_LT(norm(end_of(outline, link, false) - last), 1e-14);
          area += cross(last, end_of(outline, link, true)) / 2;
          last = end_of(outline, link, true);
        }
      return area;
    }
  } // namespace

  TEST(Outline, HasTheExactAreaAndBoundingBox)
  {
    const Outline disc(circle({3, 1}, 2));
    EXPECT_NEAR(disc.area(), 4 * pi, 1e-13);
    EXPECT_NEAR(disc.size(), 4, 1e-12);
    EXPECT_LT(norm(disc.centre() - Point(3, 1)), 1e-12);
    EXPECT_NEAR(disc.rescaled({3, 1}, 2).area(), pi, 1e-13);

    const Outline unclamped(periodic());
    EXPECT_NEAR(unclamped.area(), 5. / 6, 1e-14);
    EXPECT_EQ(unclamped.curves()[0].curve.points, periodic()[0].curve.points);
  }

  TEST(Outline, NestsShuffledCurvesByTheEvenOddRule)
  {
    std::mt19937 random(1);
    for (unsigned int trial = 0; trial < 20; ++trial)
      {
        Curves curves = square({0, 0}, 4) + square({0, 0}, 3) +
                        square({0, 0}, 2) + square({-1, 0}, 0.5) +
                        square({1, 0}, 0.5) + square({9, 0}, 1);
        std::shuffle(curves.begin(), curves.end(), random);
        for (BoundaryCurve &given : curves)
          if (random() % 2 == 0)
            given.curve = reversed(given.curve);
        const Outline outline(curves);
        EXPECT_NEAR(outline.area(), 64 - 36 + 16 - 2 + 4, 1e-12);
        ASSERT_EQ(outline.loops().size(), 6U);
        std::vector<double> parts;
        for (const Outline::Loop &loop : outline.loops())
          {
            if (!loop.is_hole)
              parts.push_back(0);
            ASSERT_EQ(loop.part + 1, parts.size());
            parts.back() += chord_area(outline, loop);
            for (const Outline::Link link : loop.links)
              EXPECT_LE(loop.links[0].curve, link.curve);
          }
        std::sort(parts.begin(), parts.end());
        EXPECT_EQ(parts, (std::vector<double>{4, 14, 28}));
      }
  }

  TEST(Outline, IsAccurateAtAnyScaleAndPlace)
  {
    const Curves curves =
      circle({0, 0}, 3) + moved(periodic(), 1, {-2, -1}) + teardrop();
    const double area = Outline(curves).area();
    for (const double scale : {1e-7, 1e5})
      EXPECT_NEAR(Outline(moved(curves, scale, {})).area() / (scale * scale),
                  area,
                  1e-12);
    EXPECT_NEAR(Outline(moved(curves, 1, {5e6, -5e6})).area(), area, 1e-7);
    expect_rejected(moved(curves, 1e-9, {5e6, 0}), {"double precision"});
  }

  TEST(Outline, TakesTenThousandCurves)
  {
    Curves curves = square({24.5, 24.5}, 26);
    for (unsigned int row = 0; row < 50; ++row)
      for (unsigned int column = 0; column < 50; ++column)
        for (const BoundaryCurve &side : square(Point(row, column), 0.25))
          curves.push_back(side);
    const Outline plate(curves);
    EXPECT_EQ(plate.loops().size(), 2501U);
    EXPECT_NEAR(plate.area(), 52 * 52 - 625, 1e-9);
  }

  TEST(Outline, ClosesAGapWithTheToleranceThatItAdvises)
  {
    Curves curves = square({0, 0}, 1);
    curves[1].curve.points[1].y -= 0.01;
    expect_rejected(curves,
                    {"curve 1",
                     "gap of 0.01",
                     "(1, 0.99)",
                     "curve 2",
                     "Geometry/Tolerance to 0.0051"});
    const Outline closed(curves, 0.0051);
    EXPECT_NEAR(chord_area(closed, closed.loops()[0]), 3.995, 1e-14);

    curves = periodic();
    curves[0].curve.points[0].x += 1e-7;
    const Outline unclamped(curves);
    chord_area(unclamped, unclamped.loops()[0]);
  }

  TEST(Outline, KeepsCurvesAndWallsThinnerThanAWideTolerance)
  {
    const Outline outline(
      polygon({{0, 0}, {1, 0}, {1, 0.9999}, {0.9999, 1}, {0, 1}}) +
        circle({0.4, 0.4}, 0.3999),
      0.01);
    EXPECT_EQ(outline.loops()[0].links.size(), 5U);
  }

  TEST(Outline, RejectsStrayAndDuplicateCurves)
  {
    const Curves box = square({0, 0}, 1);
    expect_rejected(box + bezier({{0, 0}, {0.5, 0}}),
                    {"curve 4", "its other end", "stray"});
    expect_rejected(box + Curves{box[0]},
                    {"more than two", "curve 4", "(-1, -1)"});
    expect_rejected(box + bezier({{1, 1}, {1, 1}}),
                    {"curve 4", "zero length", "(1, 1)"});
    expect_rejected({}, {"no curves"});
  }

  TEST(Outline, RejectsCrossingAndTouchingWithThePlace)
  {
    expect_rejected(polygon({{0, 0}, {2, 2}, {2, 0}, {0, 2}}),
                    {"curve 0", "curve 2", "itself at (1, 1)"});
    expect_rejected(
      moved(polygon({{0, 0}, {2, 2}, {2, 0}, {0, 2}}), 1, {5e6, 0}),
      {"(5000001, 1)"});
    expect_rejected(bezier({{0, 0}, {3, 2}, {-2, 2}, {1, 0}}) +
                      bezier({{1, 0}, {0, 0}}),
                    {"itself at (0.5, "});
    expect_rejected(polygon({{0, 0}, {4, 0}, {4, 2}, {2, 1e-7}, {0, 2}}),
                    {"itself at (1.9999"});
    expect_rejected(polygon({{0, 0}, {1, 0}}), {"itself"});
    expect_rejected(circle({0, 0}, 1) + circle({1, 0}, 1),
                    {"two loops", "(0.5, "});
    expect_rejected(square({0, 0}, 1) + circle({0.5, 0}, 0.5),
                    {"two loops", "(1, "});
    EXPECT_NO_THROW(Outline(circle({0, 0}, 1) + circle({0, 0}, 1 - 1e-5)));
  }

  TEST(Outline, TellsACuspFromASharpTipAndATail)
  {
    expect_rejected(teardrop(), {"cusp at (1, 0)", "Open the angle"});
    expect_rejected(moved(teardrop(), -1, {}), {"cusp at (-1, 0)"});
    EXPECT_NO_THROW(Outline(teardrop() + circle({0, 0}, 1000)));
    EXPECT_NO_THROW(Outline(polygon({{0, 0}, {1, 0}, {1, 1e-3}})));
  }

  TEST(Outline, RejectsVanishingSpeed)
  {
    const Curves base = bezier({{1, 0}, {0, 0}});
    expect_rejected(bezier({{0, 0}, {1, 1}, {0, 1}, {1, 0}}) + base,
                    {"speed vanishes at (0.5, 0.75)"});
    expect_rejected(bezier({{0, 0}, {0, 0}, {0.5, 1}, {1, 0}}) + base,
                    {"speed vanishes at (0, 0)"});
    EXPECT_NO_THROW(
      Outline(bezier({{0, 0}, {0, 1e-4}, {0.5, 1}, {1, 0}}) + base));
  }

  TEST(Outline, RejectsMalformedCurves)
  {
    const std::vector<Point> points{{0, 0}, {1, 0}, {0, 1}, {0, 0}};
    const KnotVector basis = uniform_knots(1, 3);
    expect_rejected({{{{0, {0, 1, 2, 3, 4}}, points}}}, {"degree is 0"});
    expect_rejected({{{{3, {0, 1}}, points}}}, {"2 knots"});
    expect_rejected({{{{1, {0, 0, 2, 1, 3, 3}}, points}}},
                    {"fall from 2 to 1"});
    expect_rejected({{{{1, {1, 1, 1, 1, 1, 1}}, points}}},
                    {"no parameter range"});
    expect_rejected({{{{1, {0, 0, 1, NAN, 3, 3}}, points}}}, {"knot is nan"});
    expect_rejected({{{uniform_knots(1, 4), points}}},
                    {"4 control points", "call for 5"});
    expect_rejected({{{basis, {{0, 0}, {1, NAN}, {0, 1}, {0, 0}}}}},
                    {"(1, nan)"});
    expect_rejected({{{basis, points, {1, 1}}}}, {"2 weights"});
    expect_rejected({{{basis, points, {1, 0, 1, 1}}}}, {"weight is 0"});
    expect_rejected({{{{1, {0, 0, 1, 1, 2, 2}}, points}}},
                    {"jumps from (1, 0) to (0, 1)"});
  }

  TEST(Outline, TakesKnotsThatAreRepeatedTooOftenOrOnlyNearly)
  {
    const Curve triangle{{1, {0, 0, 0, 1, 1 + 2e-16, 2, 3, 3}},
                         {{0, 0}, {0, 0}, {1, 0}, {1, 0}, {0, 1}, {0, 0}}};
    EXPECT_NEAR(Outline({{triangle}}).area(), 0.5, 1e-15);
  }

  TEST(PatchOutline, CancelsInterfacesAcrossTJunctionsAndCollapsedSides)
  {
    Curves sides;
    for (const std::array<Point, 4> &corners :
         {std::array<Point, 4>{{{0, 0}, {3, 0}, {3, 1}, {0, 1}}},
          std::array<Point, 4>{{{0, 1}, {1, 1}, {1, 2}, {0, 2}}},
          std::array<Point, 4>{{{1, 1}, {2, 1}, {1, 2}, {1, 2}}}})
      for (unsigned int side = 0; side < 4; ++side)
        sides.push_back({side_curve(bilinear_patch(corners), side)});
    const Outline outline(uncovered_sides(sides, 1e-6));
    EXPECT_EQ(outline.curves().size(), 7U);
    EXPECT_NEAR(outline.area(), 4.5, 1e-13);
  }
} // namespace harmap
