#pragma once
#include "space/space.h"
#include "spline/quadrature.h"

namespace harmap
{
  /**
   * An energy of a map that reads its derivatives along the knot lines, up to
   * its degree. Each cell counts as a unit square. On it the density is a sum
   * of monomials, with positive coefficients, in det J and in the squared
   * lengths of those derivatives. It is infinite where det J is not positive.
   */
  struct LineEnergy
  {
    struct Factor
    {
      /** 0 for det J, or a derivative(). */
      unsigned int quantity;
      int exponent;
    };

    /** The quantity |x_u|^2, |x_uu|^2, ... for direction 0, and likewise in v.
     */
    static constexpr unsigned int
    derivative(const unsigned int direction, const unsigned int order)
    {
      return 2 * order - 1 + direction;
    }

    struct Monomial
    {
      /** A quantity occurs at most once. */
      std::vector<Factor> factors;
      /** Whether all quadrature points count alike, as befits a bound. */
      bool is_bound = false;
    };

    /** Where a cell is cut in each direction, between 0 and 1, for the
     * quadrature. */
    using Cuts = std::array<std::vector<double>, 2>;

    std::vector<Monomial> monomials;
    /** Those of each cell in turn: patch after patch, and along u first. */
    std::vector<double> coefficients;
    QuadratureRule quadrature;
    /** For each cell, or for none. */
    std::vector<Cuts> cuts = {};
  };

  /** Cuts the cells in which the boundary bends or speeds up so sharply that
   * the quadrature would miss it. */
  std::vector<LineEnergy::Cuts>
  cuts_at_bends(const Space &space, const Vector &x);
} // namespace harmap
