#pragma once
#include "spline/patch.h"

namespace harmap
{
  /** Refers to a patch and its NURBS weights, which must outlive it. */
  struct WeightedPatch
  {
    /** A polynomial patch. */
    WeightedPatch(const Patch &patch);

    WeightedPatch(const Patch &patch, const std::vector<double> &weights)
      : patch(patch)
      , weights(weights)
    {}

    double
    weight(const std::size_t i) const
    {
      return weights.empty() ? 1 : weights[i];
    }

    /** Whether the weights differ from each other, by however little. */
    bool
    is_rational() const;

    const Patch &patch;
    /** One for each point, or none. */
    const std::vector<double> &weights;
  };

  /** A patch that owns its weights. */
  struct NurbsPatch
  {
    Patch patch;
    /** One for each point, or none. */
    std::vector<double> weights = {};

    operator WeightedPatch() const
    {
      return {patch, weights};
    }
  };

  /** As for a polynomial patch, whose digits it gives if there are no weights.
   */
  PatchPoint
  evaluate(const WeightedPatch &nurbs,
           std::array<unsigned int, 2> spans,
           Point at,
           unsigned int n_derivatives = 1);

  PatchPoint
  evaluate(const WeightedPatch &nurbs,
           Point at,
           unsigned int n_derivatives = 1);

  Curve
  side_curve(const WeightedPatch &nurbs, unsigned int side);

  /** The polynomial patch of w (x - origin). */
  Patch
  numerator(const WeightedPatch &nurbs, Point origin);

  /** The polynomial patch of (w, 0). */
  Patch
  denominator(const WeightedPatch &nurbs);

  /** The same surface in finer bases. */
  NurbsPatch
  refined(const WeightedPatch &nurbs, const std::array<KnotVector, 2> &fine);
} // namespace harmap
