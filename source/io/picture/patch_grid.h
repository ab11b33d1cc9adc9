#pragma once
#include "io/picture/canvas.h"
#include "spline/nurbs.h"

#include <functional>

namespace harmap
{
  /** The visible part of a patch, sampled every few pixels. */
  class PatchGrid
  {
  public:
    PatchGrid(const WeightedPatch &nurbs, const Canvas &canvas);

    bool
    is_visible() const
    {
      return !pixels.empty();
    }

    /** Puts a function of the patch coordinates in the place of the scaled
     * Jacobian. */
    void
    show(const std::function<double(Point)> &figure);

    /** A side; empty if it lies outside the window. */
    Polyline
    side(unsigned int side) const;

    /** Those of the inner knot lines that are far enough apart to be seen. */
    std::vector<Polyline>
    knot_lines() const;

    /** The closed curves around all places where the scaled Jacobian is below a
     * level. They nest by the even-odd rule. */
    std::vector<Polyline>
    contours(double level) const;

  private:
    struct Axis
    {
      std::vector<double> parameters;
      /** Indices of parameters. */
      std::vector<std::size_t> knot_lines;
    };

    static Axis
    plan_axis(const std::vector<double> &knots,
              const std::vector<double> &mean_widths,
              const std::vector<double> &largest_widths);

    /** The line on which one parameter is constant. */
    Polyline
    line(unsigned int direction, std::size_t index) const;

    std::array<Axis, 2> axes;
    std::vector<Point> pixels;
    std::vector<double> quality;
  };
} // namespace harmap
