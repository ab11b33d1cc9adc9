#pragma once
#include "geometry/shapes.h"

#include <optional>

namespace harmap
{
  /**
   * A cubic spline within a tolerance of a curve, with its ends and their
   * directions, and with the arc length as its parameter; nothing if that takes
   * more than so many spans.
   */
  std::optional<Curve>
  fit_by_length(const Curve &curve, double tolerance, std::size_t most_spans);

  /**
   * The curves in a form that a map with det J > 0 can follow. Where the speed
   * vanishes or is very uneven they are cut or refitted, and straight ones
   * become lines.
   */
  Stretches
  with_even_speed(const Stretches &curves, double tolerance);
} // namespace harmap
