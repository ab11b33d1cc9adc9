#pragma once
#include "forms/pointwise.h"

/** What the forms and the energies of the controls share. */
namespace harmap
{
  /** A determinant where it is positive, and NaN at a fold, which every line
   * search backs away from. */
  template <typename Number>
  Number
  unfolded(const Number &det)
  {
    return where_positive(value_of(det), det, Number(NAN));
  }

  /** The way from the identity at strength 0 to D at 1: geometric in its size,
   * linear in its shape. */
  template <typename Number>
  Matrix2<Number>
  weakened(const Matrix2<Number> &D, const double strength)
  {
    if (strength == 1)
      return D;
    const Number size = 0.5 * trace(D), reduced = pow(size, strength),
                 rest = (1 - strength) * reduced;
    return scaled(strength * reduced / size, D) +
           Matrix2<Number>(rest, 0., 0., rest);
  }
} // namespace harmap
