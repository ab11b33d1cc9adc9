#include "io/export/patch_chains.h"
#include "map/patch_graph.h"
#include "support/curved_maps.h"

#include <harmap/map/quality.h>

#include <gtest/gtest.h>

using namespace harmap;

TEST(PatchCuts, OpenARingOfOnePatch)
{
  const Map ring = closed_ring(uniform_knots(2, 1),
                               with_knots(uniform_knots(5, 1), {0.3, 0.9})),
            cut = with_plain_edges(ring);
  EXPECT_EQ(cut.patches().size(), 3);
  EXPECT_EQ(PatchGraph(cut).n_vertices, 6);
  EXPECT_EQ(cut.boundary().size(), 6);
  EXPECT_NEAR(measure_quality(cut).area, measure_quality(ring).area, 1e-12);
}

TEST(PatchCuts, QuarterTurnedPatchesAlongTheirChains)
{
  for (const unsigned int n_spans : {1, 3})
    {
      const Map whole = bent_hexagon(3, n_spans), cut = quartered(whole);
      EXPECT_EQ(with_plain_edges(whole), whole);
      EXPECT_EQ(cut.patches().size(), 12);
      EXPECT_EQ(PatchGraph(cut).n_vertices, 19);
      EXPECT_NEAR(
        measure_quality(cut).area, measure_quality(whole).area, 1e-12);
    }
}
