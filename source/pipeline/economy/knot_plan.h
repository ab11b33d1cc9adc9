#pragma once
#include "pipeline/economy/aim.h"

/**
 * Where the knots go. Cutting a span into n divides its error by n^(2 p), and
 * costs n - 1 rows of control points. All spans are cut at one price for a
 * control point: 2 p, at which a square gets the cells of the aim.
 */
namespace harmap
{
  /** What a span of a chain asks for. */
  struct Load
  {
    /** Of all its cells, along the chain. */
    double error = 0;
    /** The parts that it needs whatever they cost; under 1 if it may grow. */
    double least_parts = 0;
  };

  /** For each span of each chain. */
  using Loads = std::vector<std::vector<Load>>;

  Loads
  loads_of(const Solution &solution,
           const std::vector<Cell> &cells,
           const Aim &aim);

  struct KnotPlan
  {
    std::vector<KnotVector> chains;
    /** For each old span, the factor on its error, and its number of new spans.
     */
    std::vector<std::vector<double>> error_factors, parts;
    double n_cells = 0, error = 0;
    /** The control points, plus the error at the price of one. */
    double cost = 0;
  };

  /** Adds knots to some that must be kept. The space's own need not be among
   * either. */
  KnotPlan
  plan_knots(const Space &space,
             const Loads &loads,
             const std::vector<KnotVector> &kept);
} // namespace harmap
