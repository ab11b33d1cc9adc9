#pragma once
#include "space/space.h"

namespace harmap
{
  /**
   * The linear map from a polynomial map x to the numerator y of the NURBS map
   * y / w that agrees with it at the Greville points. Where x interpolates a
   * NURBS curve with the weights w, the result is that curve.
   */
  class RationalInterpolation
  {
  public:
    /** Takes a weight for each basis function. */
    RationalInterpolation(Space space, Vector weights);

    Vector
    apply(const Vector &x) const;

    Vector
    apply_transposed(const Vector &y) const;

  private:
    /** The same for the points of one patch. */
    std::vector<Point>
    on_patch(unsigned int patch,
             std::vector<Point> points,
             bool is_transposed) const;

    Space space;
    Vector weights;
    /** For each basis function, the patch that sets its coefficient. */
    std::vector<unsigned int> owners;
  };
} // namespace harmap
