#pragma once
#include "pipeline/schemes/non_divergence.h"
#include "pipeline/schemes/schemes.h"

#include <harmap/outline/outline.h>
#include <harmap/parameters.h>

namespace harmap
{
  /** What a convergence study runs. */
  struct StudyPlan
  {
    /** Empty for the case's degree. */
    std::vector<unsigned int> degrees;
    unsigned int n_spans = 4;
    unsigned int n_levels = 4;
    std::vector<Scheme> schemes{Scheme::dg,
                                Scheme::hessian_recovery,
                                Scheme::rotation_free,
                                Scheme::weak,
                                Scheme::winslow};
    /** For the non-divergence schemes; empty for the paper's choices. */
    std::vector<Iteration> iterations;
  };

  /** One solve. A figure that does not exist is NaN. */
  struct Run
  {
    /** The most knot spans on a patch edge. */
    unsigned int n_spans = 0;
    unsigned int control_points = 0;
    bool converged = false;
    unsigned int iterations = 0;
    double cpu_seconds = 0;
    /** In H1 of the reference domain, relative to Winslow's minimiser on one
     * level more than the last. */
    double error = NAN;
    /** log2 of |x_4h - x_2h| / |x_2h - x_h| in that norm. */
    double rate = NAN;
    /** The least det dx/dr at the cells' corners, edge midpoints and centres,
     * over its mean. */
    double least_determinant = NAN;
  };

  /** One scheme, iteration and degree, on every level. */
  struct Series
  {
    Scheme scheme;
    Iteration iteration;
    unsigned int degree;
    std::vector<Run> runs = {};

    std::string
    name() const;
  };

  /**
   * Follows the paper: on each level, the non-divergence schemes start from the
   * Laplace guess, the weak form from C0-DG, and Winslow from the weak form.
   * No knots are inserted, and controls are not applied.
   */
  std::vector<Series>
  carry_out(const StudyPlan &plan,
            const Outline &outline,
            const Parameters &parameters,
            const Ranks &ranks,
            const std::function<void(const std::string &)> &progress);
} // namespace harmap
