#include "geometry/arrangement/faces.h"

#include "base/numbers.h"
#include "geometry/arrangement/line_drawing.h"

#include <gtest/gtest.h>

namespace harmap
{
  namespace
  {
    using Curves = std::vector<Curve>;
    constexpr double weld = 1e-6;

    Curves
    operator+(Curves a, const Curves &b)
    {
      a.insert(a.end(), b.begin(), b.end());
      return a;
    }

    Curves
    rectangle(const Point low, const Point high)
    {
      const Point b(high.x, low.y), d(low.x, high.y);
      return {line(low, b), line(b, high), line(high, d), line(d, low)};
    }

    Curve
    arc(const Point centre,
        const double radius,
        const double start = 0,
        const double sweep = 2 * pi)
    {
      return (translation(centre) *
              scaling(radius, radius))(unit_arc(start, sweep));
    }

    Stretches
    numbered(const Curves &curves)
    {
      Stretches result(curves.size());
      for (unsigned int c = 0; c < curves.size(); ++c)
        result[c] = {curves[c], c};
      return result;
    }

    Network
    arranged(const Curves &curves)
    {
      Network network(numbered(curves), weld);
      network.split(junctions);
      network.split(crossings);
      return network;
    }

    /** Expects just these bounded faces, each given by a point and its area. */
    void
    expect_faces(const Network &network,
                 const std::vector<std::pair<Point, double>> &expected)
    {
      const Faces faces(network);
      ASSERT_EQ(faces.size(), expected.size() + 1);
      for (const auto &[point, area] : expected)
        {
          const unsigned int face = faces.at(point);
          ASSERT_GT(face, 0U);
          EXPECT_NEAR(faces[face].area, area, 1e-8);
          EXPECT_EQ(faces.at(faces.inside(face)), face);
          for (const Walk &loop : faces[face].loops)
            for (const Step step : loop)
              EXPECT_EQ(faces.left_of(step), face);
        }
      EXPECT_EQ(faces.at({-99, 0.3}), 0U);
    }
  } // namespace

  TEST(Faces, NestAndMeetInJunctions)
  {
    expect_faces(arranged(rectangle({0, 0}, {10, 6}) +
                          rectangle({0, 0}, {10, 1}) +
                          Curves{line({6, 1}, {6, 6}),
                                 arc({3, 3.5}, 2),
                                 arc({3, 3.5}, 1),
                                 line({7, 2}, {9, 3}),
                                 arc({20, 0}, 1)}),
                 {{{5, 0.5}, 10},
                  {{8, 5}, 20},
                  {{0.1, 2}, 30 - 4 * pi},
                  {{3, 5}, 3 * pi},
                  {{3, 3.5}, pi},
                  {{20, 0}, pi}});
  }

  TEST(Faces, ComeFromCrossings)
  {
    const double lens = 2 * pi / 3 - std::sqrt(0.75);
    expect_faces(
      arranged({arc({0, 0}, 1), arc({1, 0}, 1)}),
      {{{-0.5, 0}, pi - lens}, {{0.5, 0}, lens}, {{1.5, 0}, pi - lens}});
    const double cap = std::acos(0.99) - 0.99 * std::sqrt(1 - 0.99 * 0.99);
    for (const double y : {-0.99, 0.99})
      expect_faces(arranged({arc({0, 0}, 1), line({-1, y}, {1, y})}),
                   {{{0, 0}, pi - cap}, {{0, 1.005 * y}, cap}});
  }

  TEST(Faces, AreToldApartWhereCurvesLeaveAVertexTangentially)
  {
    // In every direction, as the angles at a vertex wrap around in one.
    for (const double angle : {0., 0.3, pi / 2, pi, -pi / 2})
      {
        const Affine turn = rotation(angle);
        Curves curves =
          rectangle({0, 0}, {4, 4}) + Curves{arc({0, 2}, 2, -pi / 2, pi),
                                             arc({0, 1}, 1, -pi / 2, pi),
                                             line({0, 0}, {-1e-5, -1e-5})};
        std::transform(curves.begin(), curves.end(), curves.begin(), turn);
        expect_faces(arranged(curves),
                     {{turn(Point(0.5, 1)), pi / 2},
                      {turn(Point(0.5, 3)), 1.5 * pi},
                      {turn(Point(3, 2)), 16 - 2 * pi}});
      }
  }

  TEST(LineDrawing, KeepsPartitionsAndRestoresWhatStraysHaveCut)
  {
    const LineDrawing drawing(
      numbered(rectangle({0, 0}, {10, 6}) + Curves{line({6, 0}, {6, 5.9999}),
                                                   arc({3, 3}, 1),
                                                   line({-1, 3}, {11, 3})}),
      weld,
      weld,
      1e-3);
    expect_faces(drawing.bounding,
                 {{{1, 1}, 36 - pi}, {{3, 3}, pi}, {{8, 1}, 24}});
    EXPECT_EQ(drawing.bounding.curves().size(), 8U);
    EXPECT_FALSE(drawing.lost_loop);
    EXPECT_TRUE(drawing.branch &&
                drawing.branch->kind == Doubt::Kind::partition);
  }
} // namespace harmap
