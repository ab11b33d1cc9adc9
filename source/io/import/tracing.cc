#include "io/import/tracing.h"

#include "geometry/arrangement/gaps.h"
#include "geometry/arrangement/line_drawing.h"
#include "geometry/fitting/refit.h"
#include "io/import/dense_lines.h"
#include "outline/joining.h"
#include "outline/partitioning.h"
#include "spline/knot_insertion.h"

#include <iomanip>

namespace harmap
{
  namespace
  {
    /** Lines are merged if they continue each other within this share of the
     * weld distance, which is all but exactly. */
    constexpr double straight_share = 1e-3;

    /** The curves of all files, numbered through. */
    class Sheet
    {
    public:
      void
      add(const Stretches &more,
          const std::vector<std::string> &more_names,
          drawing::Source *source,
          const double scale)
      {
        for (const auto &[curve, number] : more)
          {
            curves.push_back({scaling(scale, scale)(curve),
                              static_cast<unsigned int>(names.size())});
            names.push_back(more_names[number]);
            sources.push_back(source);
          }
      }

      void
      note(const Repair &repair) const
      {
        const auto &[kind, curve, ends] = repair;
        if (sources[curve] == nullptr)
          return;
        const std::string from = place(ends[0], size),
                          to = place(ends[1], size),
                          way = from == to ? "at " + from :
                                             concat("from ", from, " to ", to);
        sources[curve]->skip("duplicates", kind == Repair::Kind::duplicate);
        sources[curve]->note_repair(
          names[curve],
          kind == Repair::Kind::gap ?
            concat("closed a gap of ",
                   std::setprecision(3),
                   norm(ends[1] - ends[0]),
                   " at ",
                   from) :
          kind == Repair::Kind::overshoot ?
            "trimmed the curve's loose part " + way :
          kind == Repair::Kind::stray ?
            concat("dropped the curve ",
                   way,
                   ", which bounds no part of the region") :
            concat("dropped the curve ", way, ", which lies on another"));
      }

      std::string
      describe(const Doubt &doubt) const
      {
        const std::string &name = names[doubt.sources[0]],
                          &other = names[doubt.sources[1]],
                          at = place(doubt.places[0], size),
                          meeting = name == other ?
                                      "" :
                                      ", where this curve meets " + other;
        const std::string layers = "choose the outline with Geometry/Layers.";
        switch (doubt.kind)
          {
            case Doubt::Kind::gap:
              return concat(
                describe_gap(
                  {name, name == other ? "" : other}, doubt.places, size, 1),
                " If these curves are no part of it, ",
                layers);
            case Doubt::Kind::overshoots:
              return concat(name,
                            ": lines run far past the corner at ",
                            at,
                            ", so they may draw a loop or merely cross. Trim "
                            "them, remove them, or ",
                            layers);
            case Doubt::Kind::partition:
              return concat(
                other,
                ": the outline branches at ",
                at,
                ", where this curve meets ",
                name,
                ", so the drawing has adjoining faces. Name them with "
                "Geometry/Materials, remove the inner lines, or ",
                layers);
            default:
              return concat(
                name,
                doubt.kind == Doubt::Kind::crossing ?
                  ": two loops cross or touch at " :
                  ": the outline crosses or touches itself at ",
                at,
                meeting,
                ". Move the curves apart, trim them to bound one region, name "
                "the faces with Geometry/Materials, or ",
                layers);
          }
      }

      Stretches curves;
      std::vector<std::string> names;
      /** Null for the exact curves. */
      std::vector<drawing::Source *> sources;
      double size = 0;
    };

    Sheet
    sheet_of(const std::vector<Drawing *> &drawings,
             const std::vector<BoundaryCurve> &exact)
    {
      Sheet sheet;
      const drawing::Source *first = nullptr;
      for (Drawing *given : drawings)
        {
          drawing::Source &source = given->source;
          first = first == nullptr && source.unit ? &source : first;
          const double scale = source.unit ? *source.unit / *first->unit : 1;
          const bool differs = std::abs(scale - 1) > 1e-12;
          if (differs)
            source.note(concat("lengths are multiplied by ",
                               std::setprecision(9),
                               scale,
                               ", to the unit of ",
                               first->path,
                               "."));
          sheet.add(given->curves, source.names, &source, differs ? scale : 1);
        }
      for (const auto &[curve, id, name] : exact)
        sheet.add({{segment(curve, curve.basis.front(), curve.basis.back())}},
                  {name},
                  nullptr,
                  1);
      sheet.size = box_of(sheet.curves).size();
      return sheet;
    }

    /** The curves at an even speed and without needless joints. Lines that must
     * match others are not smoothed. */
    Network
    tidied(const Stretches &curves,
           const double size,
           drawing::Source &source,
           const bool must_match = false)
    {
      const double tolerance = source.tolerance(size), weld = source.weld(size);
      Network network(with_even_speed(curves, tolerance), weld);
      // A little more, as Outline measures the size more exactly.
      network.remove_slivers(1.01 * tolerance);
      source.skip("curves below the tolerance", network.n_slivers);
      if (source.parameters.boundary_ids !=
          ImportParameters::BoundaryIds::per_loop)
        return network;
      network.merge_lines(straight_share * weld);
      if (!must_match && !source.has_fitted_curves)
        return {with_smooth_runs(network, size, source), weld};
      return network;
    }

    /** One file's share of the bounding curves. */
    std::vector<BoundaryCurve>
    finished(const Network &bounding,
             const Sheet &sheet,
             drawing::Source &source)
    {
      Stretches own;
      for (const Stretch &stretch : bounding.curves())
        if (sheet.sources[stretch.source] == &source)
          own.push_back(stretch);
      const Network network = tidied(own, sheet.size, source);
      const bool per_loop = source.parameters.boundary_ids ==
                            ImportParameters::BoundaryIds::per_loop;
      std::vector<BoundaryCurve> result(network.curves().size());
      const std::vector<Walk> chains = network.chains();
      for (unsigned int id = 0; id < chains.size(); ++id)
        for (const Step step : chains[id])
          {
            const Stretch &kept = network.curves()[step.curve];
            result[step.curve] = {
              kept.curve, per_loop ? id : step.curve, sheet.names[kept.source]};
          }
      return result;
    }

    LineDrawing
    lines_of(const Sheet &sheet, drawing::Source &first)
    try
      {
        if (!(sheet.size > 0))
          reject(first.path,
                 "the file holds no curves but points. Export the outline as "
                 "lines, arcs or splines.");
        LineDrawing lines(sheet.curves,
                          first.weld(sheet.size),
                          first.tolerance(sheet.size),
                          unseen_gap * sheet.size);
        first.skip("curves below the tolerance", lines.bounding.n_slivers);
        return lines;
      }

    catch (const Tangle &tangle)
      {
        reject(first.path, tangle.what());
      }

    void
    refuse(const std::optional<Doubt> &doubt,
           const Sheet &sheet,
           const LineDrawing &lines)
    {
      if (doubt)
        throw UnclearDrawing(sheet.describe(*doubt),
                             lines.drawn,
                             {doubt->places[0], doubt->places[1]});
    }

    /** Notes the repairs, and throws if nothing is left after them. */
    void
    report(const Network &network,
           const Sheet &sheet,
           const drawing::Source &first)
    {
      for (const Repair &repair : network.repairs)
        sheet.note(repair);
      if (network.curves().empty())
        reject(first.path,
               "the curves enclose nothing. Export a closed outline.");
    }

    /** Drops the curves that bound nothing in the region, and notes what is
     * left out. */
    void
    drop_idle_curves(Network &network,
                     const GeometryParameters &geometry,
                     const Sheet &sheet,
                     drawing::Source &first)
    {
      const FaceChoice choice(network, geometry);
      const std::vector<bool> idle = idle_curves(choice, geometry);
      for (unsigned int c = 0; c < idle.size(); ++c)
        if (idle[c])
          network.repairs.push_back(
            {Repair::Kind::stray,
             network.curves()[c].source,
             {network.point(2 * c), network.point(2 * c + 1)}});
      for (unsigned int face = 1; face < choice.faces.size(); ++face)
        if (has_materials(geometry) && choice.materials[face] == no_index)
          first.note(concat("the face of area ",
                            std::setprecision(4),
                            choice.faces[face].area,
                            " at ",
                            place(choice.faces.inside(face), sheet.size),
                            " has no material, and is left out."));
      network.remove(idle);
      network.rejoin();
    }
  } // namespace

  Outline
  trace_partition(const std::vector<Drawing *> &drawings,
                  const GeometryParameters &geometry)
  {
    const Sheet sheet = sheet_of(drawings, {});
    drawing::Source &first = drawings.at(0)->source;
    const LineDrawing lines = lines_of(sheet, first);
    const bool drops =
                 geometry.open_lines == GeometryParameters::OpenLines::drop,
               is_one_face = drops && !has_materials(geometry);
    // Points tell which faces are meant, and a slit may look like a loop with a
    // gap.
    if ((drops && geometry.materials.empty()) ||
        lines.bounding.curves().empty())
      refuse(lines.lost_loop, sheet, lines);
    if (is_one_face)
      refuse(lines.branch, sheet, lines);

    Network network = is_one_face ? lines.bounding : lines.drawn;
    network.split(tangencies);
    drop_idle_curves(network, geometry, sheet, first);
    report(network, sheet, first);
    return partitioned_outline(
      tidied(network.curves(), sheet.size, first, !geometry.periodic.empty()),
      sheet.names,
      geometry,
      geometry.tolerance * sheet.size);
  }

  std::vector<std::vector<BoundaryCurve>>
  trace_outline(const std::vector<Drawing *> &drawings,
                const std::vector<BoundaryCurve> &exact)
  {
    const Sheet sheet = sheet_of(drawings, exact);
    drawing::Source &first = drawings.at(0)->source;
    const LineDrawing lines = lines_of(sheet, first);
    refuse(lines.lost_loop ? lines.lost_loop : lines.branch, sheet, lines);
    report(lines.bounding, sheet, first);

    std::vector<std::vector<BoundaryCurve>> result;
    result.reserve(drawings.size());
    for (Drawing *given : drawings)
      result.push_back(finished(lines.bounding, sheet, given->source));
    return result;
  }

} // namespace harmap
