#pragma once

namespace harmap
{
  /** What a map makes of rational curves. */
  enum class Arcs
  {
    /** Polynomials follow them within the tolerance. */
    fitted,
    /** It holds them with all their knots, and so also when they are moved. */
    kept,
    /** It holds them, but has no knots where one ellipse goes on. */
    merged
  };
} // namespace harmap
