#include "outline/partitioning.h"

#include "base/reject.h"
#include "geometry/loops.h"
#include "outline/frame.h"
#include "outline/partition.h"
#include "outline/periodic.h"

#include <boost/pending/disjoint_sets.hpp>

namespace harmap
{
  namespace
  {
    using Kind = Partition::Seam::Kind;

    /** Each round carries the cuts over one more pair of sides. */
    constexpr unsigned int most_rounds = 4;

    /** A boundary that passes a point twice is not simple. */
    void
    check_pinches(const FaceChoice &choice,
                  const std::vector<std::string> &names)
    {
      const Network &network = choice.network;
      std::vector<bool> is_passed(network.stars().size());
      for (const Step step : choice.boundary())
        {
          if (is_passed[network.vertex(step.tail())])
            reject(names[network.curves()[step.curve].source],
                   "the region touches itself in the point ",
                   place(network.point(step.tail()), choice.size),
                   ". Move the curves apart, or add a face there to "
                   "Geometry/Materials.");
          is_passed[network.vertex(step.tail())] = true;
        }
    }

    void
    check_cusps(const Outline &outline)
    {
      const Frame frame(outline.curves());
      for (const Outline::Loop &loop : outline.loops())
        {
          std::vector<Arc> arcs;
          for (const auto [number, is_reversed] : loop.links)
            {
              const Curve curve = frame.local(outline.curves()[number].curve);
              append_arcs(is_reversed ? reversed(curve) : curve, number, arcs);
            }
          if (const auto cusp = LoopSet({std::move(arcs)}).find_cusp(0, true))
            reject(outline.curves()[cusp->curves[0]].name,
                   "a face ends in a cusp at ",
                   frame.place(cusp->at),
                   ", where this curve touches ",
                   outline.curves()[cusp->curves[1]].name,
                   ". No map with det J > 0 has a corner of angle zero. Open "
                   "the angle, cut off the tip, or move the curves apart.");
        }
    }

    /** Gives each side of a curve that faces the region a curve of the outline.
     */
    class Assembly
    {
    public:
      Assembly(const FaceChoice &choice,
               const std::vector<PeriodicMatch> &matches,
               const std::vector<std::string> &names,
               const GeometryParameters &geometry)
        : choice(choice)
        , network(choice.network)
        , geometry(geometry)
        , links(2 * network.curves().size(), {no_index, false})
        , sides(network.curves().size(), no_index)
      {
        partition.material_names = choice.names;
        partition.motions = geometry.periodic;
        for (unsigned int c = 0; c < network.curves().size(); ++c)
          {
            for (const Step step : {Step{c, false}, Step{c, true}})
              if (choice.holds(step))
                {
                  links[step.tail()] = {
                    static_cast<unsigned int>(curves.size()), step.reversed};
                  curves.push_back({network.curves()[c].curve,
                                    0,
                                    names[network.curves()[c].source]});
                }
            if (is_inner(c))
              partition.seams.push_back(
                {is_crack(c) ? Kind::crack : Kind::inner_line,
                 {links[2 * c].curve, links[2 * c + 1].curve}});
          }
        for (const PeriodicMatch &match : matches)
          pair_up(match);
        give_ids();
      }

      Outline
      outline()
      {
        std::vector<Outline::Loop> loops;
        for (unsigned int face = 1, part = 0; face < choice.faces.size();
             ++face)
          if (choice.materials[face] != no_index)
            {
              for (const Walk &walk : choice.faces[face].loops)
                {
                  loops.push_back(
                    {{}, part, &walk != choice.faces[face].loops.data()});
                  for (const Step step : walk)
                    loops.back().links.push_back(links[step.tail()]);
                }
              if (!choice.names.empty())
                partition.materials.push_back(choice.materials[face]);
              ++part;
            }
        return {std::move(curves),
                std::move(loops),
                geometry.tolerance,
                std::make_shared<const Partition>(std::move(partition))};
      }

    private:
      bool
      is_inner(const unsigned int c) const
      {
        return choice.holds({c, false}) && choice.holds({c, true});
      }

      bool
      is_crack(const unsigned int c) const
      {
        return choice.faces.bounds_nothing(c) &&
               geometry.open_lines == GeometryParameters::OpenLines::crack;
      }

      /** Replaces the second curve by the image of the first. */
      void
      pair_up(const PeriodicMatch &match)
      {
        const auto &[from, to] = match.steps;
        const Outline::Link first = links[from.tail()];
        Outline::Link &second = links[to.tail()];
        second.reversed = !first.reversed;
        Curve &curve = curves[second.curve].curve;
        curve =
          image(partition.motions[match.motion], curves[first.curve].curve);
        curve.points.front() =
          network.point(second.reversed ? to.head() : to.tail());
        curve.points.back() =
          network.point(second.reversed ? to.tail() : to.head());
        partition.seams.push_back(
          {Kind::periodic, {first.curve, second.curve}, match.motion});
        sides[from.curve] = 2 * match.motion;
        sides[to.curve] = 2 * match.motion + 1;
      }

      /** For each tail, another on the same run of like curves: on one stretch
       * of the boundary, one face of a crack, or one open line. */
      std::vector<std::size_t>
      runs() const
      {
        boost::disjoint_sets_with_storage<> sets(links.size());

        for (const Walk &chain : network.chains())
          for (const Step step : chain)
            if (choice.faces.bounds_nothing(step.curve))
              {
                sets.union_set(chain[0].tail(), step.tail());
                sets.union_set(is_crack(step.curve) ? chain[0].head() :
                                                      chain[0].tail(),
                               step.head());
              }
        std::map<unsigned int, Step> leaving;
        const std::vector<Step> boundary = choice.boundary();
        for (const Step step : boundary)
          leaving.emplace(network.vertex(step.tail()), step);
        for (const Step step : boundary)
          if (const Step next = leaving.at(network.vertex(step.head()));
              sides[step.curve] == no_index && sides[next.curve] == no_index)
            sets.union_set(step.tail(), next.tail());
        std::vector<std::size_t> result(links.size());
        for (unsigned int tail = 0; tail < links.size(); ++tail)
          result[tail] = sets.find_set(tail);
        return result;
      }

      /** First the boundary, then the cracks, then the inner lines; each in the
       * order of the drawing. */
      void
      give_ids()
      {
        const bool per_curve = geometry.import.boundary_ids ==
                               ImportParameters::BoundaryIds::per_curve;
        const std::vector<std::size_t> run = runs();
        std::map<std::array<std::size_t, 4>, unsigned int> ids;
        for (const unsigned int rank : {0, 1, 2})
          for (unsigned int tail = 0; tail < links.size(); ++tail)
            {
              const unsigned int c = tail / 2;
              if (links[tail].curve == no_index || rank != (!is_inner(c) ? 0 :
                                                            is_crack(c)  ? 1 :
                                                                           2))
                continue;
              const unsigned int
                left = choice.materials[choice.faces.left_of({c, false})],
                right = choice.materials[choice.faces.left_of({c, true})];
              std::array<std::size_t, 4> key{
                rank, sides[c], no_index, run[tail]};
              if (per_curve)
                key = {rank,
                       sides[c],
                       network.curves()[c].source,
                       rank == 1 ? tail % 2 : 0};
              else if (sides[c] != no_index)
                key = {rank, sides[c]};
              else if (rank == 2 && !choice.faces.bounds_nothing(c))
                key = {
                  rank, no_index, std::min(left, right), std::max(left, right)};
              curves[links[tail].curve].boundary_id =
                ids.emplace(key, ids.size()).first->second;
            }
      }

      const FaceChoice &choice;
      const Network &network;
      const GeometryParameters &geometry;
      /** For each Step::tail(). */
      std::vector<Outline::Link> links;
      /** For each curve of the network, twice its motion, plus one if it is the
       * image. */
      std::vector<unsigned int> sides;
      std::vector<BoundaryCurve> curves;
      Partition partition;
    };
  } // namespace

  std::vector<bool>
  idle_curves(const FaceChoice &choice, const GeometryParameters &geometry)
  {
    std::vector<bool> idle(choice.network.curves().size());
    for (unsigned int c = 0; c < idle.size(); ++c)
      idle[c] = (!choice.holds({c, false}) && !choice.holds({c, true})) ||
                (choice.faces.bounds_nothing(c) &&
                 geometry.open_lines == GeometryParameters::OpenLines::drop);
    return idle;
  }

  Outline
  partitioned_outline(Network network,
                      const std::vector<std::string> &names,
                      const GeometryParameters &geometry,
                      const double tolerance)
  {
    check_pinches(FaceChoice(network, geometry), names);
    std::vector<PeriodicMatch> matches;
    if (!geometry.periodic.empty())
      {
        for (std::size_t round = 0, before = 0;
             round < most_rounds && network.curves().size() > before;
             ++round)
          {
            before = network.curves().size();
            network.split([&](const Stretches &, double) {
              return periodic_cuts(
                FaceChoice(network, geometry), geometry.periodic, tolerance);
            });
          }
        matches = periodic_matches(
          FaceChoice(network, geometry), geometry.periodic, tolerance);
        network.move(periodic_ends(network, geometry.periodic, matches));
      }
    const FaceChoice choice(network, geometry);
    Outline outline = Assembly(choice, matches, names, geometry).outline();
    check_cusps(outline);
    return outline;
  }
} // namespace harmap
