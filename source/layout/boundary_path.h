#pragma once
#include "layout/layout.h"

namespace harmap
{
  /** Strings pieces together so that each has the same mean speed. */
  BoundaryPath
  make_path(const Outline &outline, std::vector<Piece> pieces);

  /** The same path run backwards. */
  BoundaryPath
  reversed(const BoundaryPath &path);

  /** A place on one of the outline's curves. */
  struct CurveLocation
  {
    unsigned int curve;
    double parameter;
  };

  /** Where a path is at s; at a joint, on the piece that starts there. */
  CurveLocation
  locate(const BoundaryPath &path, double s);

  /** The path's point and its derivative by s. */
  CurvePoint
  evaluate(const Outline &outline, const BoundaryPath &path, double s);

  /** The denominator of a curve with weights. */
  double
  weight_at(const Curve &curve, double t);

  /** The path's NURBS weight, which is one on pieces without weights. */
  double
  weight_at(const Outline &outline, const BoundaryPath &path, double s);

  /** Whether the piece at s has weights. */
  bool
  has_weights_at(const BoundaryPath &path, double s);

  /** The indices of the joints at which the path is only C0, with its ends. */
  std::vector<std::size_t>
  knotted_joints(const BoundaryPath &path);

  /**
   * The smallest basis of a degree on [0, 1] that has the path's knots and
   * smoothness. It holds the path exactly if is_exact(), and with weights
   * the pieces that have them.
   */
  KnotVector
  own_knots(const Outline &outline,
            const BoundaryPath &path,
            unsigned int degree);

  /** Whether the path is a polynomial spline of at most this degree. */
  bool
  is_exact(const Outline &outline,
           const BoundaryPath &path,
           unsigned int degree);

  /** For each span of the basis, the largest distance of the path's interpolant
   * from the path. */
  std::vector<double>
  interpolation_errors(const Outline &outline,
                       const BoundaryPath &path,
                       const KnotVector &basis);
} // namespace harmap
