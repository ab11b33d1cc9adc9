#pragma once
#include "pipeline/solution.h"
#include "space/prolongation.h"
#include "space/rational_interpolation.h"

namespace harmap
{
  /**
   * The linear map from a solution's coefficients to the control points that
   * are handed out. It gives them the solution's weights, if any, and then the
   * finest knots.
   */
  class Handover
  {
  public:
    enum class Knots
    {
      finest,
      /** It stops at the solution's own. */
      own
    };

    explicit Handover(const Solution &solution, Knots knots = Knots::finest);

    /** That of the control points. */
    const Space &
    space() const
    {
      return finest;
    }

    /** Theirs, as in Map::Features. */
    std::vector<std::vector<double>>
    weights() const;

    Vector
    apply(Vector x) const;

    Vector
    apply_transposed(Vector points) const;

  private:
    /** Divides by the weights. */
    void
    project(Vector &points) const;

    Space finest;
    std::optional<RationalInterpolation> to_numerator;
    std::vector<Prolongation> insertions;
    Vector finest_weights;
  };
} // namespace harmap
