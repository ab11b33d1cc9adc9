#pragma once
#include "spline/knot_vector.h"

namespace harmap
{
  /**
   * The weights of the control points span - degree, ..., span in the polar
   * form (blossom) of a spline's piece on a span, at degree arguments.
   */
  std::array<double, max_degree + 1>
  blossom(const KnotVector &basis, unsigned int span, const double *arguments);

  /**
   * The Bezier extraction operator of a span: entry [i * (degree + 1) + j] is
   * the weight of control point span - degree + j in Bezier point i.
   */
  std::vector<double>
  bezier_extraction(const KnotVector &basis, unsigned int span);

  /**
   * The matrix that writes a spline in a finer basis of the same degree. The
   * finer basis has all the knots that lie inside its own parameter range,
   * which may be part of the coarser one's.
   */
  struct KnotInsertion
  {
    KnotInsertion(const KnotVector &coarse, const KnotVector &fine);

    /** Fine coefficient i is the sum over j < width of weights[i * width + j]
     * times coarse coefficient first[i] + j. */
    unsigned int width;
    std::vector<unsigned int> first;
    std::vector<double> weights;
  };

  /** The same curve in a finer basis. */
  Curve
  refined(const Curve &curve, const KnotVector &fine);

  /** The same patch in finer bases. */
  Patch
  refined(const Patch &patch, const std::array<KnotVector, 2> &fine);

  /** The part of a curve between two parameters, begin < end, with clamped
   * knots. */
  Curve
  segment(const Curve &curve, double begin, double end);
} // namespace harmap
