#pragma once
#include "layout/rail.h"
#include "space/equation.h"
#include "space/tensor/block_rows.h"

namespace harmap
{
  /**
   * Holds a map's boundary to the outline by a stiff spring, along which it is
   * free to slide. The energy is the sum of weight * distance^2 over some
   * points of each span.
   */
  class SlidingBoundary
  {
  public:
    /** A number for each span of each rail, in the direction of the rail. */
    using SpanValues = std::vector<std::vector<double>>;

    /** The rails are those of the map x. A span at the distance 1 has its
     * stiffness as its energy, and one that slides by its length the friction.
     */
    SlidingBoundary(const Space &space,
                    std::vector<Rail> rails,
                    const Vector &x,
                    const SpanValues &stiffness,
                    double friction);

    /** The basis functions that lie on the outline's corners. */
    const std::vector<bool> &
    pinned() const
    {
      return pins;
    }

    /** Infinite if the boundary does not run along the outline in order. */
    double
    energy(const Vector &x) const;

    void
    add_gradient(const Vector &x, Vector &gradient) const;

    /** Takes x as the map near which the outline is searched and linearised. */
    void
    settle(const Vector &x);

    /** That of the distances to the outline's tangents at the settled map. It
     * adds a share of the friction, which keeps steps short. */
    void
    add_hessian(double share, BlockRows &matrix) const;

    /** The force that takes x back to the distances that those tangents predict
     * for another map. */
    Vector
    restoring_force(const Vector &predicted, const Vector &x) const;

    /** Those of the settled map. */
    std::vector<Rail>
    settled_rails() const;

  private:
    struct Sample
    {
      unsigned int rail;
      double parameter, weight, drag;
      /** Its basis functions. */
      std::vector<unsigned int> dofs;
      std::vector<double> values;
      /** Of the settled map. */
      Point point;
      Foot foot;
      bool is_pinned;
    };

    static Point
    point_of(const Sample &sample, const Vector &x);

    /** Remembers the last answer, since the minimiser asks for it again. */
    const std::vector<Foot> &
    feet(const Vector &x) const;

    static void
    push(const Sample &sample, Point force, Vector &sum);

    std::vector<Rail> rails;
    std::vector<bool> pins;
    std::vector<Sample> samples;
    mutable Vector last_x;
    mutable std::vector<Foot> last_feet;
  };

  /** The boundary control points: the interpolant of each rail. */
  Constraints
  boundary_constraints(const std::vector<Rail> &rails, const Space &space);
} // namespace harmap
