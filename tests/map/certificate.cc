#include "map/certificate.h"

#include "map/quality.h"
#include "spline/interpolation.h"
#include "spline/knot_insertion.h"
#include "spline/patch.h"
#include "spline/quadrature.h"

#include <gtest/gtest.h>

#include <algorithm>
#include <random>

using namespace harmap;
using Verdict = Certificate::Verdict;

namespace
{
  Verdict
  verdict(const Patch &patch)
  {
    return certify(std::vector{patch}, Ranks(MPI_COMM_WORLD)).verdict;
  }

  double
  det(const Patch &patch, const Point at)
  {
    const PatchPoint x = evaluate(patch, at);
    return cross(x.du, x.dv);
  }

  /** One cell with det J = (u + tilt v - centre)^2 + least. */
  Patch
  valley(const double centre, const double least, const double tilt = 0)
  {
    return interpolate(
      {uniform_knots(3, 1), uniform_knots(3, 1)}, [&](const Point s) {
        return Point(std::pow(s.x + tilt * s.y - centre, 3) / 3 + least * s.x,
                     s.y);
      });
  }

  Patch
  sector(const std::array<KnotVector, 2> &bases)
  {
    return interpolate(bases, [](const Point s) {
      return std::exp(0.6 * s.x) *
             Point(std::cos(1.1 * s.y), std::sin(1.1 * s.y));
    });
  }

  /** Stretched along x, turned, scaled and moved. */
  Patch
  placed(Patch patch, const double aspect, const double size, const double by)
  {
    for (Point &x : patch.points)
      x = size * (aspect * x.x * Point(0.8, 0.6) + x.y * Point(-0.6, 0.8)) +
          Point(by, -by);
    return patch;
  }
} // namespace

TEST(Certificate, RejectsAFoldBetweenTheGaussPoints)
{
  const Patch patch = valley(0.37, -1e-3);
  for (const unsigned int n : {4, 5})
    for (const double u : gauss_rule(n).points)
      for (const double v : gauss_rule(n).points)
        ASSERT_GT(det(patch, {u, v}), 0);
  const Certificate certificate =
    certify(std::vector{sector(patch.bases), patch});
  EXPECT_EQ(certificate.verdict, Verdict::folded);
  ASSERT_EQ(certificate.faults.size(), 1U);
  EXPECT_EQ(certificate.faults[0].patch, 1U);
  EXPECT_LT(det(patch, certificate.faults[0].at), -0.9e-3);
}

TEST(Certificate, TellsValidFromSingularFromFolded)
{
  for (const double tilt : {0., 0.3})
    {
      EXPECT_EQ(verdict(valley(0.37, 1e-6, tilt)), Verdict::valid);
      EXPECT_EQ(verdict(valley(0.37, 0, tilt)), Verdict::singular);
      EXPECT_EQ(verdict(valley(0.37, -1e-7, tilt)), Verdict::folded);
    }
  const auto with_corner = [](const Point corner) {
    return verdict(bilinear_patch({{{0, 0}, {1, 0}, corner, {0, 1}}}));
  };
  EXPECT_EQ(with_corner({0.51, 0.5}), Verdict::valid);
  EXPECT_EQ(with_corner({0.3, 0.7}), Verdict::singular);
  EXPECT_EQ(with_corner({1, 0}), Verdict::singular);
  EXPECT_EQ(with_corner({0.49, 0.5}), Verdict::folded);
  EXPECT_EQ(verdict(bilinear_patch({})), Verdict::singular);
  EXPECT_EQ(verdict(bilinear_patch({{{0, 0}, {0, 1}, {1, 1}, {1, 0}}})),
            Verdict::folded);
}

TEST(Certificate, DoesNotTrustRoundOff)
{
  // All on one line, so det J is nothing but the noise of the coordinates.
  Patch patch = sector({uniform_knots(3, 2), uniform_knots(2, 2)});
  for (Point &x : patch.points)
    x = (x.x + x.y) * Point(0.1, 0.3);
  EXPECT_EQ(verdict(patch), Verdict::singular);
}

TEST(Certificate, RejectsNumbersThatAreNotFinite)
{
  for (const double bad : {std::nan(""), HUGE_VAL})
    {
      const Patch good = sector({uniform_knots(2, 20), uniform_knots(2, 20)});
      Patch patch = good;
      patch.points[100].y = bad;
      EXPECT_EQ(verdict(patch), Verdict::folded);
      EXPECT_EQ(measure_quality(std::vector{patch}).min_scaled_jacobian, -1);
      patch = good;
      patch.bases[1].knots[7] = bad;
      EXPECT_EQ(verdict(patch), Verdict::folded);
    }
}

TEST(Certificate, HoldsForSliversAspectsPositionsAndSizes)
{
  const KnotVector slivers =
    with_knots(uniform_knots(3, 1), {1e-8, 0.5, 0.5 + 1e-8, 1 - 1e-8});
  for (const double least : {1e-3, -1e-3})
    {
      const Verdict expected = least > 0 ? Verdict::valid : Verdict::folded;
      const Patch patch = valley(0.37, least, 0.3);
      EXPECT_EQ(verdict(refined(patch, {slivers, slivers})), expected);
      EXPECT_EQ(verdict(placed(patch, 1e5, 1, 0)), expected);
      EXPECT_EQ(verdict(placed(patch, 1e-5, 1, 0)), expected);
      EXPECT_EQ(verdict(placed(patch, 1, 1, 5e6)), expected);
      for (const double size : {1e-200, 1e-7, 1e5, 1e200})
        EXPECT_EQ(verdict(placed(patch, 1, size, 0)), expected);
    }
}

TEST(Certificate, AgreesWithDenseSamplesOnRandomPatches)
{
  std::mt19937 random(1);
  std::uniform_real_distribution<double> noise(-1, 1);
  std::array<unsigned int, 3> counts{};
  for (unsigned int trial = 0; trial < 180; ++trial)
    {
      const unsigned int p = 1 + trial % 6, q = 1 + trial / 6 % 6;
      Patch patch =
        sector({with_knots(uniform_knots(p, 2), {0.3}), uniform_knots(q, 2)});
      const unsigned int roughness = 1 + trial / 36;
      for (Point &x : patch.points)
        x += 0.02 * roughness * Point(noise(random), noise(random));
      double least = HUGE_VAL;
      for (unsigned int j = 0; j <= 40; ++j)
        for (unsigned int i = 0; i <= 40; ++i)
          least = std::min(least, det(patch, Point(i, j) / 40));

      const Certificate certificate =
        certify(std::vector{patch}, Ranks(MPI_COMM_WORLD));
      ++counts[static_cast<int>(certificate.verdict)];
      EXPECT_TRUE(least > 0 || certificate.verdict == Verdict::folded) << trial;
      // Degree one has one-sided values at knots, which det() does not show.
      for (const Certificate::Fault &fault : certificate.faults)
        EXPECT_TRUE(p == 1 || q == 1 || det(patch, fault.at) < 0) << trial;
    }
  EXPECT_GT(counts[0], 30U);
  EXPECT_EQ(counts[1], 0U);
  EXPECT_GT(counts[2], 30U);
}

TEST(Certificate, ListsTheSameFaultsOnAnyRanksWorstFirst)
{
  Patch patch = sector({uniform_knots(2, 40), uniform_knots(3, 40)});
  patch.points[42 * 5 + 5].x += 0.06;
  patch.points[42 * 35 + 30].x += 0.2;
  const std::vector<Patch> patches = {valley(0.37, 0), patch};
  const Certificate alone = certify(patches),
                    shared = certify(patches, Ranks(MPI_COMM_WORLD));
  ASSERT_GT(alone.faults.size(), 2U);
  ASSERT_EQ(shared.faults.size(), alone.faults.size());
  for (unsigned int i = 0; i < alone.faults.size(); ++i)
    EXPECT_EQ(shared.faults[i].at, alone.faults[i].at);
  EXPECT_EQ(shared.faults.front().verdict, Verdict::folded);
  EXPECT_EQ(shared.faults.back().verdict, Verdict::singular);
}

TEST(Quality, MatchesTheFiguresOfASector)
{
  // det J = 0.66 exp(1.2 u), and the coordinate lines are orthogonal.
  const Patch patch = sector({uniform_knots(4, 13), uniform_knots(5, 18)});
  const Quality quality = measure_quality(
    std::vector{patch, placed(patch, 1, 1, 10)}, Ranks(MPI_COMM_WORLD));
  EXPECT_NEAR(quality.area, 2 * 0.55 * std::expm1(1.2), 1e-8);
  EXPECT_NEAR(
    quality.area_functional, 2 * 0.66 * 0.66 * std::expm1(2.4) / 2.4, 1e-8);
  EXPECT_NEAR(quality.winslow_per_patch, (0.36 + 1.21) / 1.32, 1e-8);
  EXPECT_NEAR(quality.min_scaled_jacobian, 1, 1e-8);
  EXPECT_NEAR(quality.mean_scaled_jacobian, 1, 1e-8);
  EXPECT_NEAR(quality.min_det, 0.66, 1e-6);
  EXPECT_NEAR(quality.max_det, 0.66 * std::exp(1.2), 1e-6);
}

TEST(Quality, SeesBothSidesOfAKinkAndAFold)
{
  // The sharpest corner is that of the left cell at (1, 0).
  const Patch patch{{uniform_knots(1, 2), uniform_knots(1, 1)},
                    {{0, 1}, {1, 0}, {2, 0}, {0.25, 2}, {1, 2}, {2, 2}}};
  EXPECT_NEAR(measure_quality(std::vector{patch}).min_scaled_jacobian,
              std::sqrt(0.5),
              1e-14);
  const Quality folded = measure_quality(std::vector{valley(0.5, -0.01)});
  EXPECT_NEAR(folded.min_scaled_jacobian, -1, 1e-12);
  EXPECT_NEAR(folded.min_det, -0.01, 1e-12);
  EXPECT_EQ(folded.winslow_per_patch, HUGE_VAL);
}
