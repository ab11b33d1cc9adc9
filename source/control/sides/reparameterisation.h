#pragma once
#include "control/sides/measures.h"
#include "space/space.h"

#include <set>

namespace harmap
{
  /** A map of each patch's unit square onto itself, on which neighbours agree.
   */
  using Reparameterisation = std::function<Point(unsigned int patch, Point mu)>;

  /** The interpolant of map(nu(mu)). */
  Vector
  composed(const Space &space,
           const std::vector<Patch> &map,
           const Reparameterisation &nu);

  /** A scalar spline on [0, 1]; zero without coefficients. */
  struct Profile
  {
    KnotVector basis;
    std::vector<double> coefficients;

    double
    operator()(double t) const;
  };

  /** Collects knots to be added to the chains of a space. */
  class NewKnots
  {
  public:
    explicit NewKnots(const Space &space);

    /** Adds the middle of the span that holds t, in a patch's direction. */
    void
    bisect(unsigned int patch, unsigned int direction, double t);

    /** Bisects the spans that add the most to a measure, and returns a term of
     * each. */
    std::vector<SideTerm>
    bisect_largest(const std::vector<SideTerm> &terms);

    Space
    finer_space() const;

  private:
    Space space;
    std::vector<std::set<double>> knots;
  };
} // namespace harmap
