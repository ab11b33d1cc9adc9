#pragma once
#include "pipeline/economy/points.h"

/** The knots that a sliding boundary needs to stay within the tolerance. */
namespace harmap
{
  /** Lets a span of a rail need at least so many parts. */
  void
  raise_load(const Space &space,
             const Rail &rail,
             std::size_t span,
             double parts,
             Loads &loads);

  /** Raises the loads to what the outline's curvature is expected to need. */
  void
  add_expected_fit(const Task &task, const Solution &solution, Loads &loads);

  /** Raises the loads so that these misfits, of the same spans, fall under a
   * share of the tolerance. */
  void
  add_measured_fit(const Solution &solution,
                   const Misfits &misfits,
                   double share,
                   Loads &loads);

  struct BreakKnots
  {
    /** For each chain. */
    std::vector<KnotVector> chains;
    /** The rails, shifted so that each of those knots lies on its break. */
    std::vector<Rail> rails;
  };

  /**
   * A knot for each break of the outline that spans of about the planned length
   * cannot follow. Near breaks at the two ends of a chain share theirs, and a
   * vertex moves onto a break beside it.
   */
  BreakKnots
  break_knots(const Solution &solution, const std::vector<KnotVector> &planned);
} // namespace harmap
