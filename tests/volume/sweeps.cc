#include "geometry/shapes.h"
#include "io/text_file.h"
#include "sections.h"
#include "spline/quadrature.h"
#include "support/input_errors.h"
#include "support/scratch_folder.h"
#include "volume/declare.h"
#include "volume/files/files.h"
#include "volume/sweep.h"
#include "volume/turn.h"

namespace harmap
{
  namespace
  {
    using Axis = VolumeParameters::Axis;

    double
    distance(const SpacePoint &a, const SpacePoint &b)
    {
      return std::hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]);
    }

    /** Straight from the control net. */
    SpacePoint
    value(const Volume::Patch &patch, const SpacePoint &at)
    {
      std::array<BasisValues, 3> b{};
      for (unsigned int d = 0; d < 3; ++d)
        b[d] = basis_values(
          patch.bases[d], find_span(patch.bases[d], at[d]), at[d], 0);
      std::array<double, 4> sum{};
      for (unsigned int k = 0; k <= patch.bases[2].degree; ++k)
        for (unsigned int j = 0; j <= patch.bases[1].degree; ++j)
          for (unsigned int i = 0; i <= patch.bases[0].degree; ++i)
            {
              const std::size_t n =
                ((b[2].first + k) * patch.bases[1].n_functions() + b[1].first +
                 j) *
                  patch.bases[0].n_functions() +
                b[0].first + i;
              const double share =
                b[0].derivatives[0][i] * b[1].derivatives[0][j] *
                b[2].derivatives[0][k] *
                (patch.weights.empty() ? 1 : patch.weights[n]);
              for (unsigned int d = 0; d < 4; ++d)
                sum[d] += share * (d < 3 ? patch.points[n][d] : 1);
            }
      return {sum[0] / sum[3], sum[1] / sum[3], sum[2] / sum[3]};
    }

    Map
    rectangle(const Point low, const Point high)
    {
      return glued(
        {bilinear_patch({{low, {high.x, low.y}, high, {low.x, high.y}}})});
    }

    TEST(Sweeps, GiveAWasherItsVolume)
    {
      for (const double twist : {0, 300, -300, 3600})
        EXPECT_NEAR(Volume(exact_ring({}), extrusion(0.5, twist)).measure(),
                    1.5 * pi,
                    1e-12);
      for (const bool exact : {false, true})
        {
          EXPECT_NEAR(
            Volume(rectangle({0, 1}, {0.5, 2}), revolution(Axis::x, 360, exact))
              .measure(),
            1.5 * pi,
            1e-13);
          EXPECT_NEAR(Volume(rectangle({-2, 7}, {-1, 7.5}),
                             revolution(Axis::y, 100, exact))
                        .measure(),
                      1.5 * pi / 3.6,
                      1e-13);
        }
      // Pappus's rule, for a hollow torus.
      EXPECT_NEAR(
        Volume(exact_ring({1, -5}), revolution(Axis::x, 360, true)).measure(),
        30 * pi * pi,
        1e-11);
    }

    TEST(Sweeps, HaveRightHandedNetsThatGiveTheirPoints)
    {
      for (const Map &section :
           {hexagon_at({3, -4}), hexagon_at({-3, 4}), exact_ring({3, 4})})
        for (const Parameters &parameters : {extrusion(2),
                                             extrusion(2, -200),
                                             revolution(Axis::x, 360, false),
                                             revolution(Axis::y, 360, true),
                                             revolution(Axis::x, 100, true),
                                             revolution(Axis::y, 1e-3, false)})
          {
            const Volume volume(section, parameters);
            const Volume::Patch patch = volume.patch(0);
            EXPECT_EQ(patch.weights.empty(),
                      !parameters.space.rational &&
                        section.features().weights.empty());
            for (const double w : {0.001, 0.37, 0.999})
              {
                const SpacePoint at{0.3, 0.8, w},
                  x = volume.point({0, {0.3, 0.8}}, w);
                EXPECT_LT(distance(value(patch, at), x), 1e-13);
                const auto [a, b, c] = volume.jacobian({0, {0.3, 0.8}}, w);
                EXPECT_GT(a[0] * (b[1] * c[2] - b[2] * c[1]) +
                            a[1] * (b[2] * c[0] - b[0] * c[2]) +
                            a[2] * (b[0] * c[1] - b[1] * c[0]),
                          0);
                constexpr double h = 1e-6;
                const SpacePoint ahead = value(patch, {0.3, 0.8, w + h}),
                                 behind = value(patch, {0.3, 0.8, w - h});
                for (unsigned int d = 0; d < 3; ++d)
                  EXPECT_NEAR((ahead[d] - behind[d]) / (2 * h), c[d], 1e-7);
                const Sweep::Origin origin = volume.sweep().origin(x);
                EXPECT_LT(norm(origin.x - section.point({0, {0.3, 0.8}})) +
                            std::abs(origin.w - w),
                          1e-10);
              }
            EXPECT_GT(volume.point({0, {0, 0}}, 0.001)[2], 0);
          }
    }

    TEST(Sweeps, TwistWithinTheTolerance)
    {
      for (const double tolerance : {1e-3, 1e-6, 1e-10})
        {
          Parameters parameters = extrusion(3, 300);
          parameters.geometry.tolerance = tolerance;
          const Volume volume(rectangle({5, 0}, {6, 1}), parameters);
          double greatest = 0;
          for (double w = 0; w <= 1; w += 1. / 65536)
            {
              const Point x = rotation(w * 300 * pi / 180)(Point(6, 1));
              greatest = std::max(
                greatest,
                distance(volume.point({0, {1, 1}}, w), {x.x, x.y, 3 * w}));
            }
          EXPECT_LT(greatest, tolerance);
          EXPECT_NEAR(volume.distance(), greatest, 0.05 * greatest);
        }
    }

    TEST(Sweeps, RevolveExactlyAndCloseAFullTurn)
    {
      for (const double angle : {1., 90., 91., 359.9, 360.})
        {
          const Volume volume(rectangle({0, 1}, {1, 2}),
                              revolution(Axis::x, angle, true));
          for (double w = 0; w <= 1; w += 1. / 128)
            {
              const SpacePoint x = volume.point({0, {1, 1}}, w);
              EXPECT_NEAR(std::hypot(x[1], x[2]), 2, 1e-14);
            }
          EXPECT_LT(distance(volume.point({0, {1, 1}}, 1),
                             {1,
                              2 * std::cos(angle * pi / 180),
                              2 * std::sin(angle * pi / 180)}),
                    1e-14);
          EXPECT_EQ(volume.is_closed(), angle == 360);
          EXPECT_EQ(volume.patch(0).points.back() == volume.patch(0).points[3],
                    angle == 360);
        }
    }

    TEST(Sweeps, TakeTheirSpansFromTheSizes)
    {
      const auto n_spans = [](const Parameters &parameters) {
        return spans(Volume(rectangle({0, 0}, {1, 2}), parameters).basis())
          .size();
      };
      EXPECT_EQ(n_spans(extrusion(0.01)), 1U);
      EXPECT_EQ(n_spans(extrusion(10)), 5U);
      Parameters parameters = extrusion(1000);
      EXPECT_EQ(n_spans(parameters), 32U);
      parameters.space.cell_size = 2;
      EXPECT_EQ(n_spans(parameters), 500U);
      parameters.space.cell_size = 1e-3;
      expect_input_error([&] { n_spans(parameters); },
                         {"limit of 100000 spans", "Cell size"});
      parameters.volume.knot_spans = 7;
      EXPECT_EQ(n_spans(parameters), 7U);
      parameters.volume.knot_spans = most_sweep_spans;
      expect_input_error(
        [&] { check_file_size(Volume(bent_hexagon(3, 4), parameters)); },
        {"100000 layers of 48 cells", "Knot spans"});
    }

    TEST(Sweeps, RefuseASectionThatReachesTheAxis)
    {
      const auto expect_refusal = [](const Map &section,
                                     const Axis axis,
                                     const std::vector<std::string> &words) {
        expect_input_error(
          [&] { Volume(section, revolution(axis, 90, false)); }, words);
      };
      expect_refusal(
        rectangle({3, 0}, {4, 1}), Axis::x, {"touches the x axis at (3, 0)"});
      expect_refusal(
        rectangle({-1, 5}, {2, 6}), Axis::y, {"crosses the y axis at (0, 5)"});
      expect_refusal(exact_ring({2 + 1e-7, 3}),
                     Axis::y,
                     {"touches the y axis at (0, 3)", "Tolerance"});
      expect_refusal(glued({rectangle({0, 1}, {1, 2}).patches()[0],
                            rectangle({0, -2}, {1, -1}).patches()[0]}),
                     Axis::x,
                     {"both sides", "(0, 2)", "(0, -1)"});

      // This side dips to y = lift between control points, one of which is
      // below the axis.
      const auto bowl = [](const double lift) {
        return glued({interpolate(
          {uniform_knots(2, 1), uniform_knots(2, 1)}, [&](const Point s) {
            return Point(s.x, lift + s.y + (s.x - 0.3) * (s.x - 0.3));
          })});
      };
      expect_refusal(bowl(0), Axis::x, {"touches the x axis at (0.3"});
      EXPECT_GT(Volume(bowl(1e-4), revolution(Axis::x, 90, false)).measure(),
                0);
    }

    TEST(Sweeps, RefuseBadParametersAndFoldedSections)
    {
      const Map square = rectangle({0, 1}, {1, 2});
      expect_input_error([&] { Volume(square, {}); },
                         {"Volume/Sweep", "extrude or revolve"});
      expect_input_error([&] { Volume(square, extrusion(0)); },
                         {"Volume/Length"});
      expect_input_error([&] { Volume(square, extrusion(1, NAN)); },
                         {"Volume/Twist"});
      expect_input_error(
        [&] { Volume(square, revolution(Axis::x, 361, true)); },
        {"Volume/Angle"});
      expect_input_error(
        [&] {
          Volume(square, extrusion(1)).point({0, {}}, 1.1);
        },
        {"w = 1.1"});
      expect_input_error([&] { Volume(square, extrusion(1)).patch(1); },
                         {"no patch 1"});
      EXPECT_THROW(Volume(rectangle({1, 1}, {0, 2}), extrusion(1)),
                   NoCertificate);
      EXPECT_EQ(
        idle_entries({VolumeParameters::Sweep::revolve, 1, 30}),
        std::vector<std::string>{
          "Volume/Twist has no effect without Volume/Sweep = extrude."});
    }

    TEST(Sweeps, AreNotProvenIfTheTurnVanishesRunsBackOrLapsItself)
    {
      const Curve lapping = polynomial_turn(2.01 * pi, 3, 20, TurnFactor::rate);
      EXPECT_TRUE(is_proven(lapping, TurnFactor::square));
      EXPECT_FALSE(is_proven(lapping, TurnFactor::rate));
      Curve turn = polynomial_turn(pi, 3, 8, TurnFactor::rate);
      EXPECT_TRUE(is_proven(turn, TurnFactor::rate));
      std::swap(turn.points[4], turn.points[6]);
      EXPECT_FALSE(is_proven(turn, TurnFactor::rate));
      EXPECT_FALSE(is_proven(line({1, 0}, {-1, 0}), TurnFactor::square));
    }

    TEST(Sweeps, KeepIdsAndMaterialsInTheirFiles)
    {
      const ScratchFolder folder;
      const Volume volume(hexagon_at({}), extrusion(1));
      EXPECT_EQ(volume.end_ids(), (std::array{10U, 11U}));
      write_volume(volume, folder.path("volume.xml"));
      expect_words(
        read_text_file(folder.path("volume.xml")),
        {"TensorBSpline3", "\n2 5 0 1 10\n2 6 0 1 11\n", "iron", "air"});

      StagedFile file(folder.path("volume.msh"));
      ExportParameters parameters;
      parameters.boundary_names = {"unused", "wall"};
      EXPECT_FALSE(write_volume_gmsh(volume, parameters, file));
      file.commit();
      expect_words(read_text_file(folder.path("volume.msh")),
                   {"2 2 \"wall\"\n",
                    "2 10 \"boundary_9\"\n",
                    "2 11 \"start\"\n2 12 \"end\"\n",
                    "3 1 \"iron\"\n3 2 \"air\"\n",
                    " 10 2 10 10 ",
                    " 12 2 2 1 ",
                    " 12 2 1 2 "});
    }
  } // namespace
} // namespace harmap
