#include "pipeline/control/layers.h"

#include "base/text.h"
#include "control/sides/layers.h"
#include "map/quality.h"
#include "pipeline/barrier.h"
#include "pipeline/control/angles.h"

#include <iomanip>

namespace harmap
{
  namespace
  {
    /** Shares of the walls with the wanted thickness: the least that is
     * returned, one with a margin, and one that needs no more knots. */
    constexpr double promised = 0.9, enough = 0.92, ample = 0.98;

    /** The layers are slackened if they keep less than a share of the map's
     * scaled Jacobian. Later rounds must keep a share of the best one's. */
    constexpr double sheared = 0.3, kept = 0.7;

    /** Spans are bisected where the thickness misses by nearly its tolerance,
     * and where L_perp grows by a factor. */
    constexpr double marked_miss = 0.12, skew_growth = 1.3;

    constexpr unsigned int most_rounds = 12;
  } // namespace

  void
  add_layers(Task &task,
             ControlledMap &controlled,
             const std::vector<Wall> &walls)
  {
    const double thickness =
                   task.parameters.control.first_layer_thickness / task.unit,
                 growth = task.parameters.control.layer_growth;
    const std::vector<Patch> source =
      controlled.map.space.patches(controlled.map.x);
    const double skew = wall_skew(wall_points(controlled.map, walls));
    Solution trial = controlled.map;

    trial.converged = false;
    trial.stage = Stage::layers;
    trial.space =
      with_layer_knots(trial.space, source, walls, thickness, growth);
    const std::size_t most_dofs = 2 * growth_limit(trial.space);

    // The composition is valid and has the thickness, so its interpolant does
    // on enough knots.
    std::optional<Reparameterisation> best;
    double best_share = 0, best_quality = 0, slack = 0;
    const double source_quality =
      measure_quality(source, task.ranks).min_scaled_jacobian;
    for (unsigned int round = 0;
         round < most_rounds && trial.space.n_dofs() <= most_dofs;
         ++round)
      {
        const Reparameterisation stretching = fitted_stretching(
          trial.space, *trial.layout, source, walls, thickness, growth, slack);
        task.stage(trial.stage, trial.space, [&] {
          trial.x = composed(trial.space, source, stretching);
          trial.certificate = certify(trial.space.patches(trial.x), task.ranks);
          return Outcome{trial.is_valid(), 0};
        });
        const std::vector<WallPoint> points = wall_points(trial, walls);
        const double share = share_with_thickness(points, thickness);
        const double quality =
          measure_quality(trial.space.patches(trial.x), task.ranks)
            .min_scaled_jacobian;
        if (trial.is_valid() &&
            (best_share < enough ?
               share >= best_share - 0.005 :
               share >= enough && quality >= kept * best_quality))
          {
            controlled.map = trial;
            best = stretching;
            best_share = share;
            best_quality = quality;
          }
        const double aim = slack > 0 ? enough : ample;
        const bool is_skewed =
          task.parameters.control.orthogonal_boundary &&
          wall_skew(points) >
            skew_growth * std::max(skew, skew_limit(points, 0, 0.14));
        if (quality < sheared * source_quality && slack < 4)
          {
            ++slack;
            if (trial.is_valid() || slack <= 2)
              continue;
          }
        if (trial.is_valid() && share >= aim && !is_skewed)
          break;

        NewKnots knots(trial.space);
        for (const Certificate::Fault &fault : trial.certificate.faults)
          for (unsigned int d = 0; d < 2; ++d)
            knots.bisect(fault.patch, d, fault.at[d]);
        for (const WallPoint &point : points)
          if (share < aim &&
              std::abs(point.thickness / thickness - 1) > marked_miss)
            knots.bisect(point.wall.patch, point.wall.along(), point.t);
        if (is_skewed)
          knots.bisect_largest(skew_terms(points));
        trial.space = knots.finer_space();
      }

    if (best_share < promised)
      fall_short(task,
                 controlled.map,
                 best ?
                   concat(std::setprecision(3),
                          "the first layer has its thickness along ",
                          std::floor(100 * best_share),
                          "% of the walls, and its median is ",
                          task.unit * median_thickness(
                                        wall_points(controlled.map, walls))) :
                   std::string(
                     "the layers fold at every number of knots that was tried"),
                 "Try a smaller Control/First layer thickness, which is in the "
                 "file's units, or fewer Control/Wall boundary ids.");
    controlled.control_map = shared(controlled.map.space.patches(
      composed(controlled.map.space, *controlled.control_map, *best)));
  }
} // namespace harmap
