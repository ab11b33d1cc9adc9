#include "spline/quadrature.h"

#include <deal.II/base/quadrature_lib.h>

namespace harmap
{
  namespace
  {
    QuadratureRule
    rule_of(const dealii::Quadrature<1> &quadrature)
    {
      QuadratureRule rule{{}, quadrature.get_weights()};
      for (const auto &point : quadrature.get_points())
        rule.points.push_back(point[0]);
      return rule;
    }
  } // namespace

  QuadratureRule
  gauss_rule(const unsigned int n_points)
  {
    return rule_of(dealii::QGauss<1>(n_points));
  }

  QuadratureRule
  lobatto_rule(const unsigned int n_points)
  {
    return rule_of(dealii::QGaussLobatto<1>(n_points));
  }
} // namespace harmap
