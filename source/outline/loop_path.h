#pragma once
#include "spline/curve.h"

#include <harmap/outline/outline.h>

#include <map>

namespace harmap
{
  /** A stretch of one of an outline's curves. It runs backwards if end < begin.
   */
  struct Piece
  {
    unsigned int curve;
    double begin;
    double end;
  };

  /**
   * A loop as one closed path, with the region on its left. A position on it is
   * a length from its start; positions are periodic, and are the true arc
   * length at knots and close to it between them.
   */
  class LoopPath
  {
  public:
    /** A knot of one of the curves, or a joint between two. */
    struct Knot
    {
      double position;
      /** The angle by which the path turns left there; the inner angle is pi -
       * turn. */
      double turn;
      /** Whether a curve starts here. */
      bool is_joint;
    };

    /** The outline must outlive the path. */
    LoopPath(const Outline &outline, unsigned int loop);

    double
    length() const
    {
      return total_length;
    }

    /** In ascending order; the first is at 0. */
    const std::vector<Knot> &
    knots() const
    {
      return all_knots;
    }

    Point
    point(double position) const;

    /** With the derivative by the position. */
    CurvePoint
    at(double position) const;

    /** Of a place on one of the loop's curves. */
    double
    position_of(unsigned int curve, double parameter) const;

    /** The unit tangent; at a knot, the one that leaves it. */
    Point
    tangent(double position) const;

    /**
     * The path from one position forward to another; the whole loop if they are
     * equal. A position within 1e-10 of the length from a knot is that knot.
     */
    std::vector<Piece>
    pieces(double from, double to) const;

  private:
    /** A part of a knot span on which the speed is taken as constant. */
    struct Step
    {
      double position;
      unsigned int span;
      Piece piece;
    };

    /** The index of the step that holds a position, and the curve's parameter
     * there. */
    std::pair<std::size_t, double>
    locate(double position) const;

    double
    width(std::size_t step) const;

    /** The unit tangent at a parameter of a step, also where the speed
     * vanishes. */
    Point
    direction(const Step &step, double t) const;

    const Outline *outline;
    std::vector<Step> steps;
    /** For each curve, where its steps begin and end. */
    std::map<unsigned int, std::array<std::size_t, 2>> steps_of_curves;
    std::vector<Knot> all_knots;
    double total_length = 0;
  };
} // namespace harmap
