#include "base/numbers.h"
#include "map/cell_shapes.h"
#include "map/lagrange_error.h"
#include "map/weighted_patches.h"
#include "support/curved_maps.h"
#include "support/input_errors.h"
#include "support/scratch_folder.h"

#include <harmap/io/files.h>
#include <harmap/map/certificate.h>
#include <harmap/map/quality.h>

namespace harmap
{
  namespace
  {
    using Verdict = Certificate::Verdict;

    /** Between the radii 1 and 2, with u along the radius. */
    NurbsPatch
    quarter_annulus()
    {
      const double w = std::sqrt(0.5);
      return {{{uniform_knots(1, 1), uniform_knots(2, 1)},
               {{1, 0}, {2, 0}, {1, 1}, {2, 2}, {0, 1}, {0, 2}}},
              {1, 1, w, w, 1, 1}};
    }

    Map
    map_of(const NurbsPatch &nurbs)
    {
      return {{nurbs.patch}, {}, {}, {{nurbs.weights}}};
    }

    /** Its weights vary in both directions, and agree along the interfaces. */
    Map
    weighted_hexagon()
    {
      const Map map = bent_hexagon(3, 3);
      Map::Features features;
      for (const Patch &patch : map.patches())
        {
          std::vector<double> &weights = features.weights.emplace_back();
          for (const Point x : patch.points)
            weights.push_back(1 + 0.3 * std::sin(3 * x.x + 2 * x.y));
        }
      return {map.patches(), map.interfaces(), map.boundary(), features};
    }

    TEST(Weights, GiveCirclesAndTheirArea)
    {
      const Map map = map_of(quarter_annulus());
      for (const Point at : {Point(0, 0.3), Point(0.4, 0.9), Point(1, 0.5)})
        EXPECT_NEAR(norm(map.point({0, at})), 1 + at.x, 1e-15);
      const Quality quality = measure_quality(map);
      EXPECT_NEAR(quality.area, 3 * pi / 4, 1e-13);
      EXPECT_NEAR(quality.min_scaled_jacobian, 1, 1e-14);
      EXPECT_NEAR(
        norm(cell_shapes(quarter_annulus())[0].points[4]), 1.5, 1e-15);
    }

    TEST(Weights, EnterTheDerivativesTheBasisAndTheInverse)
    {
      const Map map = weighted_hexagon();
      const Map::Location at{1, {0.21, 0.83}};
      const double h = 1e-6;
      for (const unsigned int d : {0, 1})
        {
          Map::Location before = at, after = at;
          before.at[d] -= h;
          after.at[d] += h;
          EXPECT_LT(norm((map.point(after) - map.point(before)) / (2 * h) -
                         map.jacobian(at)[d]),
                    1e-8);
          for (const unsigned int e : {0, 1})
            EXPECT_LT(norm((map.jacobian(after)[e] - map.jacobian(before)[e]) /
                             (2 * h) -
                           map.hessian(at)[d + e]),
                      1e-7);
        }
      Point x, x_v;
      for (const Map::BasisFunction &f : map.basis(at))
        {
          x += f.value * map.patches()[1].points[f.index];
          x_v += f.gradient.y * map.patches()[1].points[f.index];
        }
      EXPECT_LT(norm(x - map.point(at)) + norm(x_v - map.jacobian(at)[1]),
                1e-14);
      EXPECT_LT(norm(map.inverse(x).value_or(Map::Location{}).at - at.at),
                1e-13);
    }

    TEST(Weights, DecideTheCertificate)
    {
      EXPECT_EQ(certify(weighted_hexagon()).verdict, Verdict::valid);

      // A large weight pulls the inner arc across the outer one.
      for (const double weight : {0.5, 30.})
        {
          NurbsPatch nurbs = quarter_annulus();
          nurbs.patch.points[2] = {1.6, 1.6};
          nurbs.weights[2] = weight;
          const Map map = map_of(nurbs);
          EXPECT_EQ(certify(map).verdict,
                    weight < 1 ? Verdict::valid : Verdict::folded);
          EXPECT_EQ(measure_quality(map).min_det > 0, weight < 1);
        }
    }

    TEST(Weights, AreCertifiedOnThinSpansFarFromTheOrigin)
    {
      NurbsPatch nurbs = quarter_annulus();
      for (Point &point : nurbs.patch.points)
        point += Point(1e3, -1e3);
      const auto &[u, v] = nurbs.patch.bases;
      EXPECT_EQ(certify(map_of(refined(nurbs,
                                       {with_knots(u, {1e-9}),
                                        with_knots(v, {0.5, 0.5 + 1e-9})})))
                  .verdict,
                Verdict::valid);
    }

    TEST(Weights, AreReadBackToTheLastBit)
    {
      const ScratchFolder folder;
      const Map plain = bent_hexagon(2, 2);
      Map::Features ones;
      for (const Patch &patch : plain.patches())
        ones.weights.emplace_back(patch.points.size(), 1.);
      for (const Map &map :
           {plain,
            weighted_hexagon(),
            Map(plain.patches(), plain.interfaces(), plain.boundary(), ones)})
        {
          write_map(map, folder.path("map.xml"));
          EXPECT_TRUE(read_map(folder.path("map.xml")) == map);
          expect_words(folder.read("map.xml"),
                       {map.features().weights.empty() ?
                          "harmap_format=\"1\"" :
                          "harmap_format=\"2\""});
        }
    }

    TEST(Weights, MustFitTheirPatches)
    {
      const Map map = weighted_hexagon();
      const auto refuse = [&](const auto &change, const std::string &words) {
        Map::Features features = map.features();
        change(features.weights);
        expect_input_error(
          [&] { return Map(map.patches(), map.interfaces(), {}, features); },
          {words});
      };
      refuse([](auto &w) { w.pop_back(); }, "weights for 2");
      refuse([](auto &w) { w[1].pop_back(); }, "Patch 1 has 35 weights");
      refuse([](auto &w) { w[2][7] = 0; }, "positive");
      refuse([](auto &w) { w[0][1] *= 1.1; }, "different weights");
    }

    TEST(Weights, LeavePolynomialCellsAKnownDistanceOff)
    {
      EXPECT_EQ(lagrange_error(bent_hexagon(2, 2)), 0);
      const Map map = map_of(quarter_annulus());
      const auto arc = [&](const double v) { return map.point({0, {1, v}}); };
      EXPECT_NEAR(
        lagrange_error(map),
        norm(0.375 * arc(0) + 0.75 * arc(0.5) - 0.125 * arc(1) - arc(0.25)),
        1e-14);
    }
  } // namespace
} // namespace harmap
