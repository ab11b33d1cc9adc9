#pragma once
#include "space/line_energy.h"

#include <array>
#include <cmath>
#include <memory>

/**
 * The error with which the splines of a map approximate a smooth function, and
 * so what it costs to solve a PDE on it. This is not in the paper;
 * docs/economy.md derives it.
 *
 * Take each cell as a unit square, and let a_j = |k d^j x / du^j|^2 for the
 * wave number k. Along a knot line, the chain rule gives the derivative of
 * order p + 1 of a plane wave as a sum over the partitions of p + 1. Squared
 * term by term and averaged over the wave's direction, it is for cubics
 *
 *   P = 0.27 a_1^4 + 5.6 a_1^2 a_2 + 3.4 a_2^2 + 6 a_1 a_3.
 *
 * The squared H1 error due to u is proportional to the integral of
 * P |x_v|^2 / det J, and likewise for v.
 */
namespace harmap
{
  /** What the estimate asks of one cell. */
  struct CellAim
  {
    /** A square cell of this edge has the error 1 in each direction. */
    double size;
    double wave_number;
    /** Factors on the errors in u and v. */
    std::array<double, 2> weights = {1, 1};

    // For the bounds.
    /** The weight of all of them. */
    double firmness = 1;
    /** The scaled Jacobian, and the edge in each direction, under which they
     * set in. */
    double least_sine = 0;
    std::array<double, 2> least_edges = {0, 0};
    /** The edges over which they do. */
    std::array<double, 2> longest_edges = {HUGE_VAL, HUGE_VAL};
    LineEnergy::Cuts cuts = {};
  };

  /** The error alone. Its first half of monomials is due to u, the second to v.
   */
  std::shared_ptr<const LineEnergy>
  error_estimate(unsigned int degree, const std::vector<CellAim> &cells);

  /**
   * The error, plus barriers against small angles, short and long edges, and
   * speeds that change too fast for the quadrature to see.
   */
  std::shared_ptr<const LineEnergy>
  bounded_estimate(unsigned int degree,
                   const std::vector<CellAim> &cells,
                   unsigned int n_points);

  /** For each cell, a mean of the scaled Jacobian that its least values lead.
   */
  std::vector<double>
  poorest_sines(const Space &space,
                const Vector &x,
                const std::vector<CellAim> &cells);

  /** The squared H1 error of a plane wave of amplitude one, relative to its
   * mean square gradient, that the error 1 of a cell stands for. */
  double
  squared_error_unit(unsigned int degree, const CellAim &cell);
} // namespace harmap
