#include "pipeline/result.h"

#include "base/text.h"
#include "layout/boundary_fit.h"
#include "layout/chain_knots.h"
#include "pipeline/handover.h"
#include "pipeline/joined_faces.h"
#include "space/boundary.h"
#include "spline/patch.h"

#include <harmap/exceptions.h>

namespace harmap
{
  namespace
  {
    /** A boundary that is further off, as a share of the size, has been fitted.
     */
    constexpr double round_off = 1e-9;

    std::string
    advice(const Parameters &parameters)
    {
      std::string list;
      const std::vector<Scheme> &schemes = parameters.solver.schemes;
      if (!schemes.empty() && is_non_divergence(schemes.back()))
        list += "'weak' at the end of Solver/Schemes, or ";
      if (parameters.layout.type != LayoutParameters::Type::automatic)
        list += "Layout/Type = auto, or ";
      if (!schemes.empty())
        list += "Solver/Schemes = auto, or ";
      return concat("Try ",
                    list,
                    "a larger Space/Knot spans, or round off the outline's "
                    "finest features there.");
    }

    /** From the outline, in normalised coordinates. */
    double
    distance_of(const Task &task, const Solution &solution)
    {
      const Topology &topology = solution.space.topology();
      if (solution.rails.empty() && solution.weights.empty())
        return boundary_distance(
          task.outline, *solution.layout, topology, solution.space.chains());

      const Handover handover(solution, Handover::Knots::own);
      const std::vector<Patch> patches =
        solution.space.patches(handover.apply(solution.x));
      const std::vector<std::vector<double>> weights = handover.weights();
      double distance = 0;
      for (const Rail &rail : solution.rails)
        for (const double apart :
             distances(rail, side_curve(patches[rail.patch], rail.side)))
          distance = std::max(distance, apart);
      for (unsigned int patch = 0; patch < weights.size(); ++patch)
        for (unsigned int side = 0; side < 4; ++side)
          if (topology.side(patch, side).at_boundary())
            distance = std::max(
              distance,
              fit_distance(task.outline,
                           side_path(*solution.layout, topology, patch, side),
                           side_curve({patches[patch], weights[patch]}, side)));
      return distance;
    }

    Map
    map_of(const Task &task, const Solution &solution, const Handover &handover)
    {
      std::vector<Patch> patches =
        handover.space().patches(handover.apply(solution.x));
      for (Patch &patch : patches)
        for (Point &point : patch.points)
          point = task.in_user_coordinates(point);
      return with_joined_faces(task,
                               solution,
                               make_map(task.outline,
                                        *solution.layout,
                                        solution.space.topology(),
                                        std::move(patches),
                                        handover.weights()));
    }

  } // namespace

  Map
  map_of(const Task &task, const Solution &solution)
  {
    return map_of(task, solution, Handover(solution));
  }

  Map
  certified_map(Task &task, const Solution &solution)
  {
    const Handover handover(solution);
    Map map = map_of(task, solution, handover);
    Certificate certificate;
    const bool valid =
      task.stage(Stage::final_certificate, handover.space(), [&] {
        certificate = certify(map, task.ranks);
        return Outcome{certificate.verdict == Certificate::Verdict::valid, 0};
      });
    if (!valid && certificate.faults[0].cause != Certificate::Cause::cell)
      throw NoCertificate(
        concat("The map is not one to one: ",
               describe(certificate.faults[0], map),
               ". The fits of curves that are near each other may cross; lower "
               "Geometry/Tolerance, or move the curves apart."),
        std::make_shared<const Map>(map));
    if (!valid && !solution.weights.empty())
      throw NoCertificate(
        concat("The map with weights has no certificate: ",
               describe(certificate.faults[0], map),
               ". Give a larger Space/Knot spans, or after solve_moved() a "
               "shorter move. An outline that is far from the origin may have "
               "to be moved there."),
        std::make_shared<const Map>(map));
    if (!valid)
      throw NoCertificate(
        concat("The map is valid around the origin, but its finest cells are "
               "lost to round-off at the outline's position ",
               task.origin,
               ". Move the outline towards the origin, or refine less."),
        std::make_shared<const Map>(std::move(map)));
    task.report.made_by = name_of(solution.stage);
    task.report.notes = solution.notes;
    const double distance = distance_of(task, solution);
    task.report.boundary_distance = task.unit * distance;
    if (task.parameters.space.rational &&
        distance > round_off * task.outline.size())
      task.report.notes.push_back(
        !solution.rails.empty() ?
          "No curve has weights, so Space/Rational has no effect. Space/Curves "
          "= exact keeps polynomial curves to round-off." :
          concat("Curves of a degree above ",
                 solution.space.degree(),
                 " are fitted in spite of Space/Rational. Space/Degree can be "
                 "up to 6."));
    return map;
  }

  Setback
  no_certificate(const Task &task, const Solution &solution)
  {
    const std::vector<Certificate::Fault> &faults = solution.certificate.faults;
    const std::string cause =
      faults.empty() ?
        concat("the stage '", name_of(solution.stage), "' did not converge") :
        concat("the map ",
               faults[0].verdict == Certificate::Verdict::folded ?
                 "folds" :
                 "is singular",
               " in ",
               faults.size(),
               faults.size() == 1 ? " cell" : " cells",
               ", worst near ",
               task.in_user_coordinates(fault_positions(solution)[0]),
               " in patch ",
               faults[0].patch);
    Setback setback{Setback::Kind::no_certificate,
                    concat("No certified map on the layout '",
                           name_of(solution.layout->type),
                           "': ",
                           cause,
                           ". ",
                           advice(task.parameters)),
                    std::make_shared<const Map>(map_of(task, solution))};
    for (const Certificate::Fault &fault : faults)
      setback.folded_patches.push_back(fault.patch);
    return setback;
  }
} // namespace harmap
