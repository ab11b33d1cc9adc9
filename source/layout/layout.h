#pragma once
#include "outline/loop_path.h"

#include <harmap/layout/parameters.h>

#include <string>

namespace harmap
{
  /** The part of the outline that a patch side follows, as a function on [0,
   * 1]. */
  struct BoundaryPath
  {
    /**
     * How a piece is run through in a NURBS map. At the share s of its range,
     * the curve's parameter is the mean of the piece's ends with the weights
     * (1 - s) factors[0] and s factors[1]. That keeps the curve's degree p, and
     * multiplies its weight by the p-th power of their sum.
     */
    struct Pace
    {
      bool has_weights = false;
      std::array<double, 2> factors = {1, 1};
      /** Whether the next piece is the same rational function, so that their
       * joint is no knot. */
      bool goes_on = false;
    };

    std::vector<Piece> pieces;
    /** Piece k is run through between joints[k] and joints[k + 1], uniformly
     * unless it has a pace; from 0 to 1. */
    std::vector<double> joints;
    /** For each piece; empty on a path without weights. */
    std::vector<Pace> paces = {};
  };

  /** A conforming quadrangulation, and the outline's place on its boundary. */
  struct Layout
  {
    using Type = LayoutParameters::Type;

    /** What the vertices are positions in. */
    enum class Domain
    {
      /** A convex polygon. */
      polygon,
      /** The unit disc, with the boundary vertices on its circle. */
      disc,
      /** The region itself, in the outline's coordinates. */
      region
    };

    /** An edge of one quadrilateral only, directed with the region on its left.
     */
    struct BoundaryEdge
    {
      unsigned int from;
      unsigned int to;
      BoundaryPath path;
    };

    /** Two boundary edges on the two curves of a Partition::Seam. They run
     * against each other, and share their chain. */
    struct Seam
    {
      std::array<unsigned int, 2> edges;
      /** Index into Partition::seams. */
      unsigned int seam;
    };

    /** The value of Layout/Type that gives it. */
    Type type = Type::custom;
    Domain domain = Domain::polygon;
    std::vector<Point> vertices;
    /**
     * The corners (0, 0), (1, 0), (1, 1), (0, 1) of each patch,
     * counter-clockwise. At most one edge joins two vertices.
     */
    std::vector<std::array<unsigned int, 4>> quadrilaterals;
    std::vector<BoundaryEdge> boundary;
    /**
     * For Domain::region, optionally, a first guess for each patch, on the unit
     * square with any knots. Neighbours agree along their interface. The guess
     * need not meet the outline exactly, and may fold.
     */
    std::vector<Patch> guess;
    /** Each face of a drawing has vertices of its own, and is joined to the
     * others only in the finished map. */
    std::vector<Seam> seams = {};
    /** For each patch, if the outline has materials. */
    std::vector<unsigned int> materials = {};
    /** How far the polynomial stand-in for a path with weights may be from it,
     * as a share of a span. */
    double slack = 0;
  };

  /** The words of Layout/Type, in the order of the enumerators. */
  inline std::vector<std::string>
  layout_names()
  {
    return {"auto", "single", "leaf", "ring", "fitted", "custom", "input"};
  }

  inline std::string
  name_of(const Layout::Type type)
  {
    return layout_names()[static_cast<std::size_t>(type)];
  }
} // namespace harmap
