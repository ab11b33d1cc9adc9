#include "pipeline/control/effects.h"

#include "base/text.h"
#include "map/quality.h"
#include "pipeline/control/angles.h"
#include "pipeline/control/needs.h"

#include <iomanip>

namespace harmap
{
  namespace
  {
    /** A change by this factor shows in the picture, and in a solver's steps.
     */
    constexpr double much_worse = 2;

    /** L_Gamma and L_perp under this are a few degrees along a side. */
    constexpr double slight_angles = 0.1;

    const char *
    remedy_for_sizes(const ControlParameters &parameters)
    {
      if (parameters.orthogonal_boundary &&
          parameters.orthogonality_variant ==
            ControlParameters::OrthogonalityVariant::q)
        return "Control/Orthogonality variant = t keeps the sizes better.";
      if (!parameters.remove_interfaces)
        return "Control/Cell size exponent evens it out.";
      return parameters.vertex_stabilisation > 0 ?
               "A smaller Control/Vertex stabilisation, or more knots, bound "
               "it." :
               "A number in Control/Vertex stabilisation bounds it, and leaves "
               "more kinks.";
    }
  } // namespace

  std::map<std::string, double>
  control_measures(const Task &task,
                   const Solution &solution,
                   const std::vector<Wall> &walls)
  {
    const Quality quality =
      measure_quality(solution.space.patches(solution.x), task.ranks);
    const std::vector<WallPoint> points = wall_points(solution, walls);
    std::map<std::string, double> figures{
      {"L_Gamma", total(kinks(solution))},
      {"L_Area", quality.area_functional * std::pow(task.unit, 4)},
      {"det_ratio", quality.max_det / quality.min_det},
      {"min_scaled_jacobian", quality.min_scaled_jacobian},
      {"L_perp", wall_skew(points)},
      {"first_layer_thickness", task.unit * median_thickness(points)}};
    if (const double thickness = task.parameters.control.first_layer_thickness;
        thickness > 0)
      figures["first_layer_share"] =
        share_with_thickness(points, thickness / task.unit);
    return figures;
  }

  std::vector<std::string>
  side_effects(const ControlParameters &parameters, const Report &report)
  {
    const auto &before = report.before_control, &after = report.after_control;
    std::vector<std::string> notes;
    const auto note =
      [&](const char *key, const char *figure, const char *remedy) {
        notes.push_back(concat(std::setprecision(3),
                               "The controls took ",
                               figure,
                               " from ",
                               before.at(key),
                               " to ",
                               after.at(key),
                               ". ",
                               remedy));
      };
    const auto has_grown = [&](const char *key, const double least) {
      return after.at(key) > std::max(much_worse * before.at(key), least);
    };
    if (has_grown("det_ratio", 0) && !grades_cells(parameters))
      note("det_ratio", "max/min det J", remedy_for_sizes(parameters));
    if (much_worse * after.at("min_scaled_jacobian") <
        before.at("min_scaled_jacobian"))
      note("min_scaled_jacobian",
           "the least scaled Jacobian",
           "A weaker control keeps more of it.");
    if (has_grown("L_Gamma", slight_angles))
      note("L_Gamma",
           "the kinks at the interfaces, L_Gamma,",
           "Control/Remove interfaces lowers them.");
    if (has_grown("L_perp", slight_angles))
      note("L_perp",
           "the skew at the walls, L_perp,",
           "Control/Orthogonal boundary lowers it.");
    return notes;
  }
} // namespace harmap
