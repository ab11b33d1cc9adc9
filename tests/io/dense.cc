#include "reading.h"

#include <iomanip>
#include <random>

namespace harmap
{
  namespace
  {
    using Points = std::vector<Point>;

    class DenseOutlines : public Reading
    {
    protected:
      Outline
      from_list(const Points &points, const int digits)
      {
        name = "contour.csv";
        std::string text;
        for (const Point x : points)
          text +=
            concat(std::fixed, std::setprecision(digits), x.x, ',', x.y, '\n');
        return read(text);
      }

      Outline
      from_lines(const std::vector<Points> &loops)
      {
        name = "contour.dxf";
        std::string text = "0\nSECTION\n2\nENTITIES\n";
        for (const Points &loop : loops)
          {
            text += "0\nLWPOLYLINE\n70\n1\n";
            for (const Point x : loop)
              text +=
                concat(std::setprecision(12), "10\n", x.x, "\n20\n", x.y, '\n');
          }
        return read(text + "0\nENDSEC\n0\nEOF\n");
      }
    };

    /** r = 100 + 15 cos 3t + noise, with the area 10112.5 pi. */
    Points
    trefoil(const int n, const double noise = 0)
    {
      std::mt19937 random(n);
      Points points;
      for (int i = 0; i < n; ++i)
        {
          const double t = 2 * pi * i / n;
          points.push_back((100 + 15 * std::cos(3 * t) +
                            noise * (2. * random() / std::mt19937::max() - 1)) *
                           rotation(t).u);
        }
      return points;
    }

    constexpr double trefoil_area = 10112.5 * pi;

    /** Half a disc of radius 100, with points on its diameter or without. */
    Points
    half_disc(const int n_on_arc, const int n_on_line, const double noise = 0)
    {
      Points points;
      for (int i = 0; i <= n_on_arc; ++i)
        points.push_back(100 * rotation(pi * i / n_on_arc).u);
      for (int i = 1; i < n_on_line; ++i)
        points.emplace_back(-100 + 200. * i / n_on_line, 0);
      std::mt19937 random(1);
      for (Point &point : points)
        point += noise * rotation(2 * pi * random() / std::mt19937::max()).u;
      std::rotate(points.begin(), points.begin() + n_on_arc / 3, points.end());
      return points;
    }

    std::size_t
    n_points(const Outline &outline)
    {
      std::size_t n = 0;
      for (const BoundaryCurve &given : outline.curves())
        n += given.curve.points.size();
      return n;
    }

    double
    distance(const Outline &outline, const Points &points)
    {
      double greatest = 0;
      for (const Point x : points)
        {
          double least = HUGE_VAL;
          for (const BoundaryCurve &given : outline.curves())
            least = std::min(
              least,
              norm(evaluate(given.curve, foot_point(given.curve, x)).value -
                   x));
          greatest = std::max(greatest, least);
        }
      return greatest;
    }

    TEST_F(DenseOutlines, HaveTheSameKnotsForTenTimesThePoints)
    {
      const auto expect_alike =
        [](const Outline &few, const Outline &many, const double share) {
          for (const Outline *outline : {&few, &many})
            {
              EXPECT_EQ(outline->curves().size(), 1U);
              EXPECT_NEAR(outline->area() / trefoil_area, 1, share);
            }
          EXPECT_NEAR(n_points(many), n_points(few), 0.2 * n_points(few));
          EXPECT_LT(n_points(many), 150U);
        };
      expect_alike(
        from_list(trefoil(3000), 3), from_list(trefoil(30000), 3), 1e-5);
      expect_words(notes, {"within 0.002, two units of their last digit"});
      geometry.tolerance = 1e-4;
      expect_alike(
        from_lines({trefoil(1000)}), from_lines({trefoil(10000)}), 1e-4);
      expect_words(notes, {"short lines became 1 smooth curve"});
      geometry.tolerance = 4e-3;
      expect_alike(from_list(trefoil(2000, 0.4), 3),
                   from_list(trefoil(20000, 0.4), 3),
                   1e-3);
    }

    TEST_F(DenseOutlines, KeepTheirCornersAndLinesAndStayWithinTheTolerance)
    {
      geometry.tolerance = 1e-3;
      for (const Points &points :
           {half_disc(800, 1), half_disc(800, 500), half_disc(800, 500, 0.08)})
        for (const Outline &outline :
             {from_list(points, 6), from_lines({points})})
          {
            ASSERT_EQ(outline.curves().size(), 2U);
            EXPECT_LT(n_points(outline), 25U);
            EXPECT_LT(distance(outline, points), 0.2);
            EXPECT_NEAR(
              std::abs(outline.curves()[0].curve.points[0].x), 100, 0.3);
          }
    }

    TEST_F(DenseOutlines, KeepLinesThatAreCoarserThanTheTolerance)
    {
      EXPECT_EQ(from_lines({trefoil(200)}).curves().size(), 200U);
      EXPECT_EQ(notes, "");
      geometry.tolerance = 1e-3;
      geometry.import.point_lists = ImportParameters::PointLists::polygon;
      EXPECT_EQ(from_list(trefoil(500), 9).curves().size(), 500U);
    }

    TEST_F(DenseOutlines, AreNotSmoothedAcrossEachOther)
    {
      // The inner loop follows the outer one's noise, far closer than a fit
      // does.
      const Points outer = trefoil(300, 0.05);
      Points inner(outer.begin(), outer.begin() + 15);
      inner.emplace_back(80, 20);
      for (Point &point : inner)
        point = 0.9999 * point;
      geometry.tolerance = 1e-3;
      EXPECT_EQ(from_lines({outer, inner}).loops().size(), 2U);
    }

    TEST_F(DenseOutlines, GetANoteWithTheToleranceThatSmoothsThem)
    {
      const Points points = trefoil(2000, 0.3);
      for (const bool as_list : {true, false})
        {
          const auto outline = [&] {
            return as_list ? from_list(points, 6) : from_lines({points});
          };
          geometry.tolerance = 1e-6;
          EXPECT_GT(outline().curves().size(), 1000U);
          expect_words(notes,
                       {"small corners are kept",
                        "Geometry/Tolerance = 2e-3 would smooth them"});
          geometry.tolerance = 2e-3;
          EXPECT_LT(n_points(outline()), 100U);
        }
    }
  } // namespace
} // namespace harmap
