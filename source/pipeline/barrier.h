#pragma once

#include "pipeline/solution.h"

namespace harmap
{
  /** Rounds to so many steps for each doubling. An energy's constants are
   * rounded, so that it stays the same when the outline moves a little. */
  inline double
  on_log_scale(const double value, const double steps)
  {
    return std::exp2(std::round(steps * std::log2(value)) / steps);
  }

  /** A rectangle for each patch, with the lengths of its sides.
   */
  std::vector<Rectangle>
  target_rectangles(const Solution &solution);

  /**
   * A form on Gauss-Lobatto points, which see the cells' corners and edges,
   * with weights under which no cell is negligible.
   */
  Equation
  on_closed_cells(std::shared_ptr<const Form> form,
                  const Space &space,
                  unsigned int extra_points = 0);

  /**
   * Removes the folds at the quadrature points, by minimising the regularised
   * distortion while lowering epsilon. The map need not be certified yet.
   */
  bool
  untangle(Task &task,
           Solution &solution,
           const std::vector<Rectangle> &rectangles,
           unsigned int extra_points,
           bool is_trial = false);

  /** Untangles, with more knots and points where the certificate fails, until
   * it holds or the limits are met. A trial has narrow limits. */
  bool
  make_valid(Task &task, Solution &solution, bool is_trial);

  /** The most basis functions that knot insertion may lead to from a space. */
  std::size_t
  growth_limit(const Space &space);
} // namespace harmap
