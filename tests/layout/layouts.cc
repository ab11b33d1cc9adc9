#include "layout/boundary_path.h"
#include "layout/chain_knots.h"
#include "layout/fitted/fitted.h"
#include "layout/fitted/joints.h"
#include "support/random_outlines.h"
#include "support/shapes.h"

#include <gtest/gtest.h>

#include <algorithm>

namespace harmap
{
  namespace
  {
    Layout
    first_layout(const Outline &outline)
    {
      return FittedLayouts(outline, {}).next({}).value();
    }

    /** Checks the topology, and that the boundary edges cover the outline. */
    void
    expect_quadrangulation(const Outline &outline, const Layout &layout)
    {
      int characteristic = 0;
      double length = 0;
      for (unsigned int k = 0; k < outline.loops().size(); ++k)
        {
          characteristic += outline.loops()[k].is_hole ? -1 : 1;
          const LoopPath loop(outline, k);
          length += loop.length();
          for (const LoopPath::Knot &knot : loop.knots())
            {
              const auto is_there = [&](const Point vertex) {
                return norm(vertex - loop.point(knot.position)) < 1e-9;
              };
              EXPECT_TRUE(std::abs(knot.turn) < 0.7 ||
                          std::any_of(layout.vertices.begin(),
                                      layout.vertices.end(),
                                      is_there));
            }
        }
      const int n_faces = layout.quadrilaterals.size(),
                n_edges = (4 * n_faces + layout.boundary.size()) / 2;
      EXPECT_EQ(int(layout.vertices.size()) - n_edges + n_faces,
                characteristic);

      double covered = 0;
      for (const auto &[from, to, path] : layout.boundary)
        {
          EXPECT_LT(
            norm(evaluate(outline, path, 0).value - layout.vertices[from]),
            1e-9);
          EXPECT_LT(
            norm(evaluate(outline, path, 1).value - layout.vertices[to]), 1e-9);
          for (const Piece &piece : path.pieces)
            covered += arc_length(
              outline.curves()[piece.curve].curve, piece.begin, piece.end);
        }
      EXPECT_NEAR(covered / length, 1, 1e-4);
    }
  } // namespace

  TEST(FittedLayouts, AreQuadrangulationsWithVerticesAtTheCorners)
  {
    for (const unsigned int seed : {55, 56, 57, 58, 59})
      {
        SCOPED_TRACE(seed);
        const Outline outline = testing::random_outline(seed);
        expect_quadrangulation(outline, first_layout(outline));
      }
  }

  TEST(FittedLayouts, EndWithAFineOne)
  {
    const Outline outline = testing::perforated_plate(1, 1);
    FittedLayouts layouts(outline, {});
    std::vector<std::size_t> sizes;
    while (const std::optional<Layout> layout = layouts.next({0}))
      {
        expect_quadrangulation(outline, *layout);
        sizes.push_back(layout->quadrilaterals.size());
      }
    ASSERT_GT(sizes.size(), 3U);
    EXPECT_EQ(sizes.front(), 4U);
    EXPECT_GT(sizes.back(), 40U);
  }

  TEST(FittedLayouts, DoNotDependOnUnitOrOrigin)
  {
    const Outline outline = testing::random_outline(1),
                  moved = outline.rescaled({-30, 7}, 0.01);
    const auto normalised = [](const Outline &given) {
      return given.rescaled(given.centre(), std::sqrt(given.area()));
    };
    EXPECT_EQ(first_layout(normalised(outline)).quadrilaterals,
              first_layout(normalised(moved)).quadrilaterals);
  }

  TEST(FittedLayouts, NearbyJointsOfOppositeEdgesShareAKnotLine)
  {
    const Outline outline(shapes::polygon(
      {{0, 0}, {0.5, 0}, {1, 0}, {1, 1}, {0.52, 1}, {0.1, 1}, {0, 1}}));
    const auto path = [&](const unsigned int first, const unsigned int end) {
      std::vector<Piece> pieces;
      for (unsigned int curve = first; curve < end; ++curve)
        pieces.push_back({curve, 0, 1});
      return make_path(outline, pieces);
    };
    Layout layout{Layout::Type::fitted,
                  Layout::Domain::region,
                  {{0, 0}, {1, 0}, {1, 1}, {0, 1}},
                  {{0, 1, 2, 3}},
                  {{0, 1, path(0, 2)},
                   {1, 2, path(2, 3)},
                   {2, 3, path(3, 6)},
                   {3, 0, path(6, 7)}},
                  {}};
    const auto lines = [&] {
      const Topology topology(layout);
      return breaks(chain_knots(
        outline, layout, topology, 2, 1)[topology.strand(0, 0).chain]);
    };
    EXPECT_EQ(lines().size(), 5U);
    meshing::align_joints(outline, layout, Arcs::fitted);
    ASSERT_EQ(lines().size(), 4U);
    EXPECT_NEAR(lines()[1], 0.1, 1e-12);
    EXPECT_NEAR(lines()[2], 0.51, 0.01);
    expect_quadrangulation(outline, layout);
  }
} // namespace harmap
