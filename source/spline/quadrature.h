#pragma once
#include <vector>

namespace harmap
{
  /** A quadrature rule on [0, 1], free of deal.II's headers. */
  struct QuadratureRule
  {
    std::vector<double> points;
    std::vector<double> weights;
  };

  QuadratureRule
  gauss_rule(unsigned int n_points);

  /** The Gauss-Lobatto rule, which includes both ends. */
  QuadratureRule
  lobatto_rule(unsigned int n_points);
} // namespace harmap
