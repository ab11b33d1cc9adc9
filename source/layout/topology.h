#pragma once
#include "base/numbers.h"
#include "layout/layout.h"

namespace harmap
{
  /** How the patches of a layout meet. */
  class Topology
  {
  public:
    struct Side
    {
      /** The patch and its side across an interface; no_index on the boundary.
       */
      unsigned int neighbour = no_index;
      unsigned int neighbour_side = no_index;
      /** Whether the parameters along the two sides run against each other. */
      bool reversed = false;
      /** The index into Layout::boundary; no_index on an interface. */
      unsigned int boundary_edge = no_index;
      /** The patch and its side across a seam. Both sides are on the boundary,
       * and
       * @p reversed applies to them. */
      unsigned int twin = no_index, twin_side = no_index;

      bool
      at_boundary() const
      {
        return neighbour == no_index;
      }
    };

    /** A patch direction's place in a chain of opposite edges, which share a
     * knot vector. */
    struct Strand
    {
      unsigned int chain = no_index;
      /** Whether the patch's parameter runs against the chain's. */
      bool reversed = false;
    };

    explicit Topology(const Layout &layout);

    unsigned int
    n_patches() const
    {
      return sides.size();
    }

    unsigned int
    n_chains() const
    {
      return chain_count;
    }

    const Side &
    side(const unsigned int patch, const unsigned int side) const
    {
      return sides[patch][side];
    }

    const Strand &
    strand(const unsigned int patch, const unsigned int direction) const
    {
      return strands[patch][direction];
    }

    /** The layout's vertices at the corners (0, 0), (1, 0), (1, 1), (0, 1) of a
     * patch. */
    const std::array<unsigned int, 4> &
    corners(const unsigned int patch) const
    {
      return quadrilaterals[patch];
    }

    /** The vertices at the parameters 0 and 1 of a side. */
    std::array<unsigned int, 2>
    ends(unsigned int patch, unsigned int side) const;

  private:
    void
    trace_chain(unsigned int patch, unsigned int direction);

    std::vector<std::array<unsigned int, 4>> quadrilaterals;
    std::vector<std::array<Side, 4>> sides;
    std::vector<std::array<Strand, 2>> strands;
    unsigned int chain_count = 0;
  };
} // namespace harmap
