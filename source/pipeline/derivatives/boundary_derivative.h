#pragma once
#include "outline/ties.h"
#include "space/space.h"
#include "spline/interpolation.h"

namespace harmap
{
  /**
   * The linear map from a motion of the outline's control points to that of a
   * space's boundary coefficients: the derivative of boundary_constraints().
   *
   * An outline has to stay closed, so points with Ties move by their mean.
   */
  class BoundaryDerivative
  {
  public:
    /** A vector for each control point of each curve. */
    using Motion = std::vector<std::vector<Point>>;

    BoundaryDerivative(const Outline &outline,
                       const Layout &layout,
                       const Space &space);

    /** A whole coefficient vector, zero in the interior. */
    Vector
    apply(Motion motion) const;

    Motion
    apply_transposed(const Vector &coefficients) const;

    /** The gradient of the outline's area. */
    Motion
    area_gradient(const Outline &outline) const;

  private:
    struct ControlPoint
    {
      unsigned int curve, index;
    };

    /** A point of a curve, as a combination of consecutive control points. */
    struct Sample
    {
      ControlPoint first;
      std::vector<double> weights;
    };

    struct Side
    {
      Interpolation interpolation;
      std::vector<Sample> samples;
      /** no_index at an end that another side sets. */
      std::vector<unsigned int> dofs;
    };

    std::size_t n_coefficients;
    Motion at_rest;
    std::vector<Side> sides;
    Ties ties;
  };
} // namespace harmap
