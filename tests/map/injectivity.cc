#include "base/numbers.h"
#include "map/certificate.h"
#include "spline/interpolation.h"
#include "spline/patch.h"
#include "support/input_errors.h"

namespace harmap
{
  namespace
  {
    using Verdict = Certificate::Verdict;
    using Cause = Certificate::Cause;

    Point
    polar(const double radius, const double angle)
    {
      return radius * Point(std::cos(angle), std::sin(angle));
    }

    Patch
    box(const Point low, const Point high)
    {
      return bilinear_patch({{low, {high.x, low.y}, high, {low.x, high.y}}});
    }

    /** A strip of width one that winds outwards by a pitch in each turn. */
    Patch
    spiral(const double turns, const double pitch, const double radius = 2)
    {
      return interpolate({uniform_knots(1, 1), uniform_knots(3, 40)},
                         [&](const Point at) {
                           return polar(radius + at.x + pitch * turns * at.y,
                                        2 * pi * turns * at.y);
                         });
    }

    Map
    fan(const unsigned int n, const unsigned int turns)
    {
      std::vector<Patch> patches;
      std::vector<Map::Interface> interfaces;
      const double step = 2 * pi * turns / n;
      for (unsigned int k = 0; k < n; ++k)
        {
          patches.push_back(bilinear_patch({{{},
                                             polar(1, k * step),
                                             polar(1.4, (k + 0.5) * step),
                                             polar(1, (k + 1) % n * step)}}));
          interfaces.push_back({{k, (k + 1) % n}, {0, 2}, false});
        }
      return {patches, interfaces, {}};
    }

    void
    expect_valid(const Map &map)
    {
      EXPECT_EQ(certify(map).verdict, Verdict::valid);
    }

    void
    expect_fault(const Map &map,
                 const Verdict verdict,
                 const Cause cause,
                 const std::string &words)
    {
      EXPECT_EQ(certify(map.patches()).verdict, Verdict::valid);
      const Certificate certificate = certify(map);
      EXPECT_EQ(certificate.verdict, verdict);
      ASSERT_EQ(certificate.faults.size(), 1U);
      EXPECT_EQ(certificate.faults[0].cause, cause);
      expect_words(describe(certificate.faults[0], map.patches()), {words});
    }
  } // namespace

  TEST(Injectivity, NeedsASimpleBoundary)
  {
    expect_valid({{spiral(0.999, 0)}, {}, {}});
    expect_valid({{spiral(1.5, 1.001)}, {}, {}});
    for (const Patch &strip : {spiral(1.001, 0), spiral(1.5, 0.999)})
      expect_fault({{strip}, {}, {}},
                   Verdict::overlapping,
                   Cause::boundary,
                   "crosses or touches itself at (");
  }

  TEST(Injectivity, NeedsDisjointLoopsAtAnyPlace)
  {
    for (const double x : {0., 1e6})
      {
        expect_valid(
          {{box({x, 0}, {x + 1, 1}), box({x + 1 + 1e-9, 0}, {x + 2, 1})},
           {},
           {}});
        expect_fault(
          {{box({x, 0}, {x + 1, 1}), box({x + 1 - 1e-9, 0.5}, {x + 2, 2})},
           {},
           {}},
          Verdict::overlapping,
          Cause::boundary,
          "patch 0");
      }
    expect_fault({{box({0, 0}, {1, 1}), box({1, 1}, {2, 2})}, {}, {}},
                 Verdict::overlapping,
                 Cause::boundary,
                 "itself at (");
  }

  TEST(Injectivity, NeedsLoopsThatAlternate)
  {
    const Map::Interface closure{{0, 0}, {2, 3}, false};
    expect_valid({{spiral(1, 0), box({-1, -1}, {1, 1})}, {closure}, {}});
    expect_fault({{spiral(1, 0), box({-4, -4}, {4, 4})}, {closure}, {}},
                 Verdict::overlapping,
                 Cause::nesting,
                 "one part lies on another");
    expect_fault({{box({0, 0}, {3, 3}), box({1, 1}, {2, 2})}, {}, {}},
                 Verdict::overlapping,
                 Cause::nesting,
                 "in patch 1");
  }

  TEST(Injectivity, NeedsOneTurnRoundAVertex)
  {
    expect_valid(fan(7, 1));
    expect_fault(fan(7, 2),
                 Verdict::overlapping,
                 Cause::vertex,
                 "more than once round the vertex at (0, 0)");
  }

  TEST(Injectivity, NeedsInterfacesThatMatch)
  {
    const Map::Interface pair{{0, 1}, {1, 0}, false};
    expect_valid({{box({0, 0}, {1, 1}), box({1, 0}, {2, 1})}, {pair}, {}});
    expect_fault(
      {{box({0, 0}, {1, 1}), box({1, 0}, {2, 1 + 1e-5})}, {pair}, {}},
      Verdict::torn,
      Cause::interface,
      "apart at (1, 1)");
    expect_fault({{box({0, 0}, {1, 1}), box({0.5, 0}, {1, 1})},
                  {{{0, 1}, {1, 1}, false}},
                  {}},
                 Verdict::folded,
                 Cause::interface,
                 "turns over at (1, 0.5)");
  }
} // namespace harmap
