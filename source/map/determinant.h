#pragma once
#include "map/bernstein.h"

namespace harmap
{
  /** The cells from begin up to, but without, end in each direction. */
  struct CellBlock
  {
    std::array<unsigned int, 2> begin;
    std::array<unsigned int, 2> end;
  };

  /**
   * Bounds on det J = x_u x x_v of a patch that allow for round-off. They start
   * from differences of control points, so their accuracy depends neither on
   * the patch's position and size nor on the widths of its spans.
   */
  class Determinant
  {
  public:
    explicit Determinant(const Patch &patch);

    /** Whether all knots and control points are; the patch has no cells
     * otherwise. */
    bool
    is_finite() const
    {
      return finite;
    }

    unsigned int
    n_cells(const unsigned int direction) const
    {
      return axes[direction].spans.size();
    }

    /** A quick sufficient test: x_u and x_v lie in the convex hulls of their
     * control vectors, and no vector of one hull is parallel to one of the
     * other. */
    bool
    is_clearly_positive(const CellBlock &block) const;

    /** The sign on a cell; the place is in patch coordinates. */
    Sign
    sign(std::array<unsigned int, 2> cell) const;

  private:
    struct Axis
    {
      Axis() = default;
      explicit Axis(const KnotVector &basis);

      std::vector<unsigned int> spans;
      /** Takes difference i of control points to control vector i of the
       * derivative, up to a common factor. */
      std::vector<double> slopes;
      /** For each span, the matrices from control points to Bezier points, and
       * from their differences to the derivative's Bezier points. */
      std::vector<std::vector<double>> values, derivatives;
    };

    /** The step from control point (i, j) to the next along a direction. */
    Point
    difference(unsigned int direction, unsigned int i, unsigned int j) const;

    /** Calls visit(a) for each control vector of a derivative on a block. */
    template <typename Visitor>
    void
    for_control_vectors(unsigned int direction,
                        const CellBlock &block,
                        const Visitor &visit) const;

    /** A derivative on a cell. The magnitude bounds the sums of the absolute
     * values of the terms of each coefficient. */
    BernsteinField
    derivative(unsigned int direction,
               std::array<unsigned int, 2> cell,
               Point &magnitude) const;

    const Patch &patch;
    bool finite = true;
    /** A power of two that brings the patch to size one. */
    double scale = 1;
    std::array<Axis, 2> axes;
  };
} // namespace harmap
