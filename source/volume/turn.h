#pragma once
#include <harmap/spline/splines.h>

/**
 * A turn is a spline c(w) on [0, 1] that follows the unit circle from (1, 0).
 * As a complex factor it twists an extrusion, and as (cos, sin) it revolves.
 */
namespace harmap
{
  /** What a turn contributes to det J. */
  enum class TurnFactor
  {
    /** |c|^2, in an extrusion. */
    square,
    /** c x c', in a revolution. */
    rate
  };

  /** The factor's integral over w. */
  double
  integral(const Curve &turn, TurnFactor factor);

  /** Whether a turn by this angle, in radians, ends at its start. */
  bool
  is_full(double angle);

  /** The arc as a NURBS curve with at least @p n_spans; the degree is 2 or
   * more. */
  Curve
  exact_turn(double angle, unsigned int degree, unsigned int n_spans);

  /** A polynomial turn with equal spans. Its ends are exact, and so is the
   * integral of the factor, which gives the volume. */
  Curve
  polynomial_turn(double angle,
                  unsigned int degree,
                  unsigned int n_spans,
                  TurnFactor factor);

  /** The greatest |c(w) - exp(i angle w)|, from samples on each span. */
  double
  deviation(const Curve &turn, double angle);

  /**
   * Proves that the factor is positive for all w. For a revolution it also
   * proves that c meets no ray from the origin twice, but at the two ends of
   * a closed turn.
   */
  bool
  is_proven(const Curve &turn, TurnFactor factor);
} // namespace harmap
