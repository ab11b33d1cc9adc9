#pragma once
#include <harmap/spline/splines.h>

#include <optional>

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

    /**
     * Takes values at some nodes and gives those of the masters among them,
     * such that the spline meets the finite element function at the Greville
     * points. Meeting it at the masters, which lie in clusters, is far less
     * accurate.
     */
    std::vector<std::optional<double>>
    fit(const std::vector<std::optional<double>> &nodal_values) const;

    const KnotVector basis;
    const std::vector<double> nodes;
    unsigned int n_masters = 0;
    /** For each node, its number among the masters, or no_index. */
    std::vector<unsigned int> master;
    /** For each node, the masters that its value depends on, with their
     * weights.
     */
    std::vector<std::vector<std::pair<unsigned int, double>>> weights;
  };
} // namespace harmap
