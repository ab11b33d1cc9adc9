#pragma once
#include <harmap/spline/splines.h>

namespace harmap
{
  /**
   * A spline basis in one variable whose unknowns are the values at some of the
   * nodes of continuous finite elements, the masters. Node e * degree + i is
   * node i of span e.
   *
   * Interpolation by splines couples all masters. So, wherever the degree
   * allows it, all nodes of one span are masters: they fix the B-splines on
   * that span, and nothing beyond it affects what lies before.
   */
  struct NodalBasis
  {
    /** The basis is clamped; the element's nodes ascend from 0 to 1. */
    NodalBasis(const KnotVector &basis, const std::vector<double> &nodes);

    /** The parameter of a node. */
    double
    position(std::size_t node) const;

    /** The integral of a node's finite element function. */
    double
    measure(std::size_t node) const;

    const KnotVector basis;
    const std::vector<double> nodes;
    /** The distinct knots. */
    const std::vector<double> lines;
    /** Of the element's shape functions. */
    const std::vector<double> integrals;
    unsigned int n_masters = 0;
    /** For each node, its number among the masters, or no_index. */
    std::vector<unsigned int> master;
    /** For each node, the masters that its value depends on, with their
     * weights.
     */
    std::vector<std::vector<std::pair<unsigned int, double>>> weights;
  };
} // namespace harmap
