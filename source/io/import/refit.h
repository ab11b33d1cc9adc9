#pragma once
#include "io/import/drawing.h"

namespace harmap::drawing
{
  /**
   * A cubic spline within a tolerance of a curve, with its ends and their
   * directions, and with the arc length as its parameter; nothing if that takes
   * more than so many spans.
   */
  std::optional<Curve>
  fit_by_length(const Curve &curve, double tolerance, std::size_t most_spans);

  /** Whether a curve runs from end to end within a tolerance of its chord. */
  bool
  is_straight(const Curve &curve, double tolerance);

  /**
   * The curves in a form that a map with det J > 0 can follow. Where the speed
   * vanishes or is very uneven they are cut or refitted, and straight ones
   * become lines.
   */
  Curves
  with_even_speed(const Curves &curves, double tolerance);
} // namespace harmap::drawing
