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
   * the patch's position and size nor on the widths of its spans. For a
   * rational patch they are bounds on the polynomial w^3 det J.
   */
  class Determinant
  {
  public:
    explicit Determinant(const WeightedPatch &nurbs);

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
     * other. A rational patch never passes. */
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

    /** A term of a sum, and a bound on the absolute values of its parts. */
    struct Term
    {
      Point value, magnitude;
    };

    /** The "direction" of a field that is not differentiated. */
    static constexpr unsigned int itself = 2;

    /** A spline's derivative on a cell, given term(i, j) as the step from its
     * coefficient (i, j) to the next; or the spline itself, given the
     * coefficient. The magnitude bounds the sums of the absolute values of the
     * terms of each Bernstein coefficient. */
    template <typename Terms>
    BernsteinField
    on_cell(unsigned int direction,
            std::array<unsigned int, 2> cell,
            const Terms &term,
            Point &magnitude) const;

    /** These two give the place within the cell. */
    Sign
    polynomial_sign(std::array<unsigned int, 2> cell) const;

    Sign
    rational_sign(std::array<unsigned int, 2> cell) const;

    const Patch &patch;
    /** Empty if they are all the same; scaled to at most two by a power of two.
     */
    std::vector<double> weights;
    bool finite = true;
    /** A power of two that brings the patch to size one. */
    double scale = 1;
    std::array<Axis, 2> axes;
  };
} // namespace harmap
