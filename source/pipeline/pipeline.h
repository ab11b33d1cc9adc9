#pragma once
#include "forms/distortion.h"
#include "pipeline/solution.h"

namespace harmap
{
  /** What came of one layout, at its base knots. */
  struct Attempt
  {
    Solution solution;
    /** Whether the map is certified, and is the solution that Solver/Schemes
     * asks for. */
    bool succeeded = false;
    /** The rectangles that the quality stage measures the patches against. */
    std::vector<Rectangle> rectangles = {};
  };

  /** Throws InputError for parameters that do not go together. */
  void
  check_parameters(const Parameters &parameters);

  /** The layout's space before refinement. Throws InputError if the refined one
   * is past the limit. */
  Space
  base_space(const Task &task, const Layout &layout);

  /**
   * Goes from the first guess to a certificate, in bounded time. For
   * Solver/Schemes = auto it raises the quality far enough to compare layouts.
   * A trial, which has other layouts behind it, gives up early. */
  Attempt
  attempt(Task &task, Layout layout, bool is_trial = false);

  /** Completes a successful attempt: quality, then Space/Refinements by nested
   * iteration. */
  void
  complete(Task &task, Attempt &attempt);
} // namespace harmap
