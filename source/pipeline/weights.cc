#include "pipeline/weights.h"

#include "layout/chain_knots.h"
#include "layout/exact/weighted_paths.h"
#include "map/quality.h"
#include "pipeline/handover.h"
#include "space/boundary.h"
#include "space/weights.h"

#include <algorithm>

namespace harmap
{
  namespace
  {
    /** The NURBS map has to keep this share of the stand-in's least scaled
     * Jacobian. */
    constexpr double kept_quality = 0.85;

    /** A smaller loss, as at the tip of a sliver, is not worth a new solve. */
    constexpr double least_loss = 0.01;
  } // namespace

  unsigned int
  degree_of(const Task &task)
  {
    const unsigned int degree = task.parameters.space.degree;
    return degree > 0 ? degree : natural_degree(task.outline);
  }

  Arcs
  arcs_of(const Task &task)
  {
    const SpaceParameters &space = task.parameters.space;
    const std::vector<BoundaryCurve> &curves = task.outline.curves();
    const unsigned int degree = degree_of(task);
    if (!space.rational ||
        std::none_of(curves.begin(), curves.end(), [&](const BoundaryCurve &c) {
          return needs_weights(c.curve, degree);
        }))
      return Arcs::fitted;
    return space.curves == SpaceParameters::Curves::refit ? Arcs::merged :
                                                            Arcs::kept;
  }

  Layout
  with_weights(const Task &task, Layout layout)
  {
    layout.slack = task.slack;
    return with_weights(
      task.outline, std::move(layout), degree_of(task), arcs_of(task));
  }

  bool
  add_weights(Task &task, Solution &solution)
  {
    const Space &space = solution.space;
    return task.stage(Stage::weights, space, [&] {
      impose(boundary_of(task, solution), solution.x);
      solution.weights = blended_weights(task.outline, *solution.layout, space);

      const Handover handover(solution, Handover::Knots::own);
      const std::vector<Patch> stand_in = space.patches(solution.x),
                               patches =
                                 space.patches(handover.apply(solution.x));
      const std::vector<std::vector<double>> weights = handover.weights();
      const auto quality = [&](const WeightedPatches &map) {
        return measure_quality(map, task.ranks).min_scaled_jacobian;
      };
      const double expected = quality(stand_in);
      return Outcome{
        certify({patches, weights}, task.ranks).verdict ==
            Certificate::Verdict::valid &&
          quality({patches, weights}) >=
            std::min(kept_quality * expected, expected - least_loss),
        0};
    });
  }
} // namespace harmap
