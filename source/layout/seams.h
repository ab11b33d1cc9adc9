#pragma once
#include "layout/layout.h"
#include "outline/partition.h"

/** A layout on an outline with a Partition. */
namespace harmap
{
  /** Enters pairs of boundary edges, in any order, as the layout's seams. */
  void
  add_seams(const Outline &outline,
            const std::vector<std::array<unsigned int, 2>> &pairs,
            Layout &layout);

  /** Gives the second edge of each seam the path of the first. */
  void
  mirror_paths(const Outline &outline, Layout &layout);

  /** For each boundary edge, whether the region lies on both its sides. */
  std::vector<bool>
  inner_edges(const Outline &outline, const Layout &layout);

  /** For Layout::materials. */
  std::vector<unsigned int>
  materials_of(const Outline &outline, const Layout &layout);
} // namespace harmap
