#pragma once
#include "layout/exact/arcs.h"
#include "pipeline/solution.h"

/**
 * Space/Rational. All stages work on a polynomial stand-in, whose boundary
 * interpolates the curves on knots that can hold them. The map that is handed
 * out is the NURBS that agrees with the stand-in at the Greville points.
 */
namespace harmap
{
  /** That of the patches. */
  unsigned int
  degree_of(const Task &task);

  /** They are fitted unless weights are both allowed and of use. */
  Arcs
  arcs_of(const Task &task);

  /** The layout with the paths that the task's map follows. */
  Layout
  with_weights(const Task &task, Layout layout);

  /** Sets the weights of a finished stand-in. False if the NURBS map is not
   * valid, or has much poorer angles. */
  bool
  add_weights(Task &task, Solution &solution);
} // namespace harmap
