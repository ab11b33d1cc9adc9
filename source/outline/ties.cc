#include "outline/ties.h"

#include "base/numbers.h"
#include "outline/partition.h"
#include "spline/knot_vector.h"

#include <map>

namespace harmap
{
  namespace
  {
    /** A curve, and the index of a point in it. */
    using ControlPoint = std::pair<unsigned int, unsigned int>;

    /** For each point, the others with the angles by which they are turned. */
    using Graph = std::multimap<ControlPoint, std::pair<ControlPoint, double>>;

    /** Angles that differ by less are one. */
    constexpr double same_angle = 1e-9;

    void
    tie(Graph &graph,
        const ControlPoint a,
        const ControlPoint b,
        const double angle = 0)
    {
      graph.insert({a, {b, angle}});
      graph.insert({b, {a, -angle}});
    }

    void
    tie_joints(const Outline &outline, Graph &graph)
    {
      const auto curve = [&](const unsigned int number) -> const Curve & {
        return outline.curves()[number].curve;
      };
      const auto tie_if_close = [&](const ControlPoint a,
                                    const ControlPoint b) {
        if (norm(curve(a.first).points[a.second] -
                 curve(b.first).points[b.second]) <=
            std::max(2 * outline.tolerance(), 1e-12) * outline.size())
          tie(graph, a, b);
      };
      const auto end = [&](const unsigned int number, const bool last) {
        return ControlPoint{number,
                            last ? curve(number).basis.n_functions() - 1 : 0};
      };
      for (const Outline::Loop &loop : outline.loops())
        for (std::size_t k = 0; k < loop.links.size(); ++k)
          {
            const Outline::Link from = loop.links[k],
                                to = loop.links[(k + 1) % loop.links.size()];
            const KnotVector &basis = curve(from.curve).basis;
            // The B-splines that reach across the ends of a closed curve.
            const unsigned int n = basis.n_functions(),
                               overlap =
                                 basis.degree + 1 -
                                 std::min(multiplicity(basis, basis.front()),
                                          basis.degree);
            if (loop.links.size() == 1 && 2 * overlap <= n)
              for (unsigned int i = 0; i < overlap; ++i)
                tie_if_close({from.curve, i}, {from.curve, n - overlap + i});
            else
              tie_if_close(end(from.curve, !from.reversed),
                           end(to.curve, to.reversed));
          }
    }
  } // namespace

  Ties::Ties(const Outline &outline)
  {
    Graph graph;
    tie_joints(outline, graph);
    if (const Partition *partition = outline.partition())
      for (const Partition::Seam &seam : partition->seams)
        for (unsigned int i = 0;
             i < outline.curves()[seam.curves[0]].curve.points.size();
             ++i)
          tie(graph,
              {seam.curves[0], i},
              {seam.curves[1], i},
              partition->motion_of(seam).angle);

    std::map<ControlPoint, double> angles;
    for (const auto &[start, other] : graph)
      if (angles.emplace(start, 0).second)
        {
          Group &group =
            groups.emplace_back(Group{{{start.first, start.second, 0}}});
          for (std::size_t done = 0; done < group.members.size(); ++done)
            {
              const Member member = group.members[done];
              const auto [first, last] =
                graph.equal_range({member.curve, member.index});
              for (auto entry = first; entry != last; ++entry)
                {
                  const auto &[point, turn] = entry->second;
                  const auto [known, is_new] =
                    angles.emplace(point, member.angle + turn);
                  if (is_new)
                    group.members.push_back(
                      {point.first, point.second, known->second});
                  group.is_fixed |=
                    std::abs(std::remainder(known->second - member.angle - turn,
                                            2 * pi)) > same_angle;
                }
            }
        }
  }

  void
  Ties::project(std::vector<std::vector<Point>> &motion) const
  {
    for (const auto &[members, is_fixed] : groups)
      {
        Point sum;
        for (const auto &[curve, index, angle] : members)
          sum += Motion{-angle}.turned(motion[curve][index]);
        for (const auto &[curve, index, angle] : members)
          motion[curve][index] =
            is_fixed ? Point() : Motion{angle}.turned(sum / members.size());
      }
  }
} // namespace harmap
