
#include "base/reject.h"
#include "geometry/cutting.h"
#include "geometry/loops.h"
#include "outline/joining.h"
#include "outline/partition.h"
#include "outline/ties.h"
#include "spline/checks.h"

#include <harmap/outline/outline.h>

namespace harmap
{
  namespace
  {
    constexpr std::size_t max_control_points = 1000000;

    void
    check_arguments(std::vector<BoundaryCurve> &curves, const double tolerance)
    {
      if (curves.empty())
        throw InputError(
          "The outline has no curves. Give at least one closed loop.");
      if (!(tolerance >= 0 && tolerance <= max_tolerance))
        throw InputError(concat("The outline's tolerance is ",
                                tolerance,
                                ". Give a fraction of its size, at most ",
                                max_tolerance,
                                "."));
      std::size_t n_points = 0;
      for (std::size_t c = 0; c < curves.size(); ++c)
        {
          if (curves[c].name.empty())
            curves[c].name = concat("curve ", c);
          n_points += curves[c].curve.points.size();
          if (n_points > max_control_points)
            reject(curves[c].name,
                   "the outline passes the limit of ",
                   max_control_points,
                   " control points. Simplify it.");
          check_curve(curves[c].curve, curves[c].name);
        }
    }

    /** Such as "a.xml, line 3: the outline ... at (0, 1), with a.xml, line 9".
     */
    std::string
    describe(const Contact &contact,
             const std::string &fault,
             const std::vector<BoundaryCurve> &curves,
             const Frame &frame)
    {
      const auto [a, b] = contact.curves;
      return concat(curves[a].name,
                    ": ",
                    fault,
                    " at ",
                    frame.place(contact.at),
                    a == b ? "" : ", where this curve meets " + curves[b].name,
                    ". ");
    }

    /** Cuts a chain into arcs, in local coordinates. */
    std::vector<Arc>
    arcs_of(const std::vector<Outline::Link> &chain,
            const std::vector<BoundaryCurve> &curves,
            const Frame &frame)
    {
      std::vector<Arc> arcs;
      for (const Outline::Link link : chain)
        {
          const Curve curve = frame.local(curves[link.curve].curve);
          if (const auto stop = append_arcs(
                link.reversed ? reversed(curve) : curve, link.curve, arcs))
            reject(curves[link.curve].name,
                   "the curve's speed vanishes at ",
                   frame.place(*stop),
                   ", at a cusp or a repeated control point, so no map with "
                   "det J > 0 can follow it. Move the control points there "
                   "apart; for a corner, repeat a knot instead.");
        }
      return arcs;
    }

    /** Runs a chain backwards from the same first curve. */
    void
    turn_round(std::vector<Outline::Link> &links)
    {
      std::reverse(links.begin() + 1, links.end());
      for (Outline::Link &link : links)
        link.reversed = !link.reversed;
    }

    /** Sorts loops whose part is their outer loop's index, and numbers the
     * parts. */
    void
    sort_by_part(std::vector<Outline::Loop> &loops)
    {
      std::stable_sort(
        loops.begin(), loops.end(), [](const auto &a, const auto &b) {
          return std::pair(a.part, a.is_hole) < std::pair(b.part, b.is_hole);
        });
      unsigned int n_parts = 0;
      for (Outline::Loop &loop : loops)
        {
          n_parts += !loop.is_hole;
          loop.part = n_parts - 1;
        }
    }

    /** The loops of a partition touch, but must not cross. */
    void
    check_crossings(const Outline &outline)
    {
      std::vector<bool> is_copy(outline.curves().size());
      for (const Partition::Seam &seam : outline.partition()->seams)
        is_copy[seam.curves[1]] = seam.kind != Partition::Seam::Kind::periodic;
      Stretches lines;
      for (unsigned int c = 0; c < is_copy.size(); ++c)
        if (!is_copy[c])
          lines.push_back({outline.curves()[c].curve, c});
      const Frame frame(outline.curves());
      const std::vector<Cut> cuts =
        crossings(lines, clearance(frame, outline.tolerance()) * frame.size);
      if (!cuts.empty())
        reject(outline.curves()[lines[cuts[0].first].source].name,
               "the curve crosses another at ",
               place(evaluate(lines[cuts[0].first].curve, cuts[0].second).value,
                     frame.size),
               ". Move the curves less.");
    }
  } // namespace

  Outline::Outline(std::vector<BoundaryCurve> curves,
                   const double tolerance,
                   std::vector<Patch> patches)
    : given_curves(std::move(curves))
    , given_patches(std::move(patches))
    , relative_tolerance(tolerance)
  {
    check_arguments(given_curves, tolerance);
    const Frame frame(given_curves);
    extent = frame.size;
    middle = frame.centre;

    std::vector<std::vector<Arc>> arcs;
    for (std::vector<Link> &chain : join_curves(given_curves, frame, tolerance))
      {
        arcs.push_back(arcs_of(chain, given_curves, frame));

        closed_loops.push_back({std::move(chain)});
      }

    const LoopSet set(std::move(arcs));
    if (const auto contact = set.find_contact(clearance(frame, tolerance)))
      throw InputError(
        describe(*contact,
                 contact->same_loop ? "the outline crosses or touches itself" :
                                      "two loops cross or touch",
                 given_curves,
                 frame) +
        "Move the curves apart, or trim them to bound one region.");

    for (unsigned int l = 0; l < closed_loops.size(); ++l)
      {
        const std::vector<unsigned int> around = set.loops_around(l);
        const bool is_hole = around.size() % 2 == 1,
                   region_is_left = (set.area(l) > 0) != is_hole;
        if (const auto cusp = set.find_cusp(l, region_is_left))
          throw InputError(
            describe(*cusp, "the region ends in a cusp", given_curves, frame) +
            "No map with det J > 0 has a corner of angle zero. Open the angle, "
            "or cut off the tip.");
        if (!region_is_left)
          turn_round(closed_loops[l].links);
        closed_loops[l].is_hole = is_hole;
        closed_loops[l].part = is_hole ? around[0] : l;
        region_area +=
          (region_is_left ? 1 : -1) * set.area(l) * extent * extent;
      }
    sort_by_part(closed_loops);
  }

  Outline::Outline(std::vector<BoundaryCurve> curves,
                   std::vector<Loop> loops,
                   const double tolerance,
                   std::shared_ptr<const Partition> partition)
    : given_curves(std::move(curves))
    , closed_loops(std::move(loops))
    , relative_tolerance(tolerance)
    , faces(std::move(partition))
  {
    check_arguments(given_curves, tolerance);
    const Frame frame(given_curves);
    extent = frame.size;
    middle = frame.centre;
    for (const Loop &loop : closed_loops)
      for (const auto [curve, is_reversed] : loop.links)
        region_area += (is_reversed ? -1 : 1) *
                       swept_area(given_curves[curve].curve, middle);
  }

  Outline
  Outline::moved(const std::vector<std::vector<Point>> &motion) const
  {
    if (!std::equal(
          motion.begin(),
          motion.end(),
          given_curves.begin(),
          given_curves.end(),
          [](const std::vector<Point> &vectors, const BoundaryCurve &given) {
            return vectors.size() == given.curve.points.size();
          }))
      throw InputError("The motion does not fit the outline. Give one vector "
                       "for each control point of each of its curves.");
    std::vector<std::vector<Point>> vectors = motion;
    Ties(*this).project(vectors);
    std::vector<BoundaryCurve> curves = given_curves;
    for (std::size_t c = 0; c < curves.size(); ++c)
      for (std::size_t i = 0; i < vectors[c].size(); ++i)
        curves[c].curve.points[i] += vectors[c][i];
    if (!faces)
      return Outline(std::move(curves), relative_tolerance);
    Outline image(std::move(curves), closed_loops, relative_tolerance, faces);
    check_crossings(image);
    return image;
  }

  Outline
  Outline::rescaled(const Point origin, const double unit) const
  {
    Outline image = *this;
    const auto move = [&](std::vector<Point> &points) {
      for (Point &point : points)
        point = (point - origin) / unit;
    };
    for (BoundaryCurve &given : image.given_curves)
      move(given.curve.points);
    for (Patch &patch : image.given_patches)
      move(patch.points);
    if (faces)
      {
        Partition partition = *faces;
        for (Motion &motion : partition.motions)
          motion.shift = (motion(origin) - origin) / unit;
        image.faces = std::make_shared<const Partition>(std::move(partition));
      }
    image.region_area /= unit * unit;
    image.extent /= unit;
    image.middle = (middle - origin) / unit;
    return image;
  }
} // namespace harmap
