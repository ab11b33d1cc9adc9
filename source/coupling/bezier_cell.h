#pragma once
#include "geometry/box_tree.h"

#include <array>

namespace harmap
{
  /** A map on one knot span, as a polynomial or rational Bezier patch on the
   * unit square. */
  class BezierCell
  {
  public:
    /** A control point times its weight, and the weight. */
    struct Homogeneous
    {
      Point point;
      double weight = 0;

      void
      add(const double factor, const Homogeneous &other)
      {
        point += factor * other.point;
        weight += factor * other.weight;
      }
    };

    /** deal.II asks for the third derivatives of the Jacobian at most. */
    static constexpr unsigned int max_order = 4;

    /** Entry [i][j] is derived i times along the first axis, and j times along
     * the second. */
    using Derivatives =
      std::array<std::array<Point, max_order + 1>, max_order + 1>;

    struct Preimage
    {
      Point unit;
      /** From its image to the point that was sought. */
      double distance;
    };

    /** The index along the first axis runs fastest in the net. The weights of a
     * cell that is not rational are all one. */
    BezierCell(std::array<unsigned int, 2> degrees,
               std::vector<Homogeneous> net,
               bool is_rational);

    Point
    point(Point unit) const;

    /** The denominator of a rational cell. */
    double
    weight(Point unit) const;

    /** Those with i + j <= order. */
    Derivatives
    derivatives(Point unit, unsigned int order) const;

    /** It holds the image. */
    Box
    box() const;

    /** Newton's method within the unit square. It ends at the round-off of x,
     * or where the square's edge holds it. */
    Preimage
    preimage(Point x, Point start, double round_off) const;

  private:
    using Sums =
      std::array<std::array<Homogeneous, max_order + 1>, max_order + 1>;

    /** The derivatives of the numerator and the denominator. */
    Sums
    sums(Point unit, unsigned int order) const;

    std::array<unsigned int, 2> degrees;
    std::vector<Homogeneous> net;
    bool is_rational;
  };
} // namespace harmap
