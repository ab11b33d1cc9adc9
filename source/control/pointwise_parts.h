#pragma once

#include "forms/pointwise.h"

/** What the forms and the energies of the controls share. */
namespace harmap
{
  /** The signature of n equations in divergence form. */
  template <unsigned int n, bool reads_values>
  using DivergenceForm =
    FluxSignature<n,
                  reads_values ? values_and_gradients : gradients_only,
                  gradients_only>;

  /** The weight of the squared cotangent that keeps the cells' angles open. */
  constexpr double angle_guard = 0.05;

  /**
   * The exact det J is zero or infinite at most patch vertices, and a cell's
   * corner has next to no weight in a quadrature rule. So cell size acts there
   * with this many times its weight.
   */
  constexpr double vertex_weight = 100;

  /** One at depth zero, within round-off, and zero elsewhere. */
  inline Pack
  on_edge(const Pack &depth)
  {
    return where_positive(1e-13 - depth, 1., 0.);
  }

  /** One at a patch's corners, and zero elsewhere. */
  inline Pack
  at_vertex(const Points &points)
  {
    const auto &[u, v] = points.local;
    return on_edge(u * (1. - u) + v * (1. - v));
  }

  inline Pack
  logarithm(const Pack &a)
  {
    return by_lane([&](const unsigned int lane) { return std::log(a[lane]); });
  }

  template <typename Number, unsigned int n>
  Dual<Number, n>
  logarithm(const Dual<Number, n> &a)
  {
    return a.chained(logarithm(a.value), 1. / a.value);
  }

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
