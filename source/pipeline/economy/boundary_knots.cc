#include "pipeline/economy/boundary_knots.h"

#include "spline/patch.h"

#include <algorithm>
#include <map>

namespace harmap
{
  namespace
  {
    /** How far a break's knot, or a vertex, may shift, as a share of the spans
     * beside it. */
    constexpr double leeway = 0.3;

    /** A span is cut in no more parts at a time for the sake of the fit. */
    constexpr double most_parts = 3;

    /** The misfit swings from span to span, so each takes at least this share
     * of its neighbours'. */
    constexpr double neighbours_share = 0.5;

    Topology::Strand
    strand_of(const Space &space, const Rail &rail)
    {
      return space.topology().strand(rail.patch, direction_along(rail.side));
    }

    /** From a rail's parameter to its chain's, and back. */
    double
    turned(const Topology::Strand strand, const double parameter)
    {
      return strand.reversed ? 1 - parameter : parameter;
    }

    /** A place on a rail that has a knot. */
    struct Mark
    {
      double position;
      /** In the chain's parameter: where it is, where it goes, and the width of
       * the planned span there. */
      double from, to, width;
      unsigned int multiplicity;
    };

    /** Those of a rail's breaks that need a knot, between marks for its ends,
     * in the direction of the chain. */
    std::vector<Mark>
    marks_of(const Space &space,
             const Rail &rail,
             const std::vector<KnotVector> &planned)
    {
      const Topology::Strand strand = strand_of(space, rail);
      const KnotVector &basis = planned[strand.chain];
      const unsigned int p = basis.degree;
      std::vector<Mark> marks{
        {rail.positions.front(), turned(strand, 0), turned(strand, 0), 1, p}};
      for (const Track::Break &found :
           rail.track->breaks(rail.positions.front(), rail.positions.back()))
        {
          const double t = turned(strand, rail.parameter_at(found.position));
          const unsigned int k = find_span(basis, t);
          const double length =
            std::abs(rail.position_at(turned(strand, basis.knots[k + 1])) -
                     rail.position_at(turned(strand, basis.knots[k])));
          const unsigned int order = rail.track->order(found, length);

          if (order > 0 && order <= p)
            marks.push_back({found.position,
                             t,
                             t,
                             basis.knots[k + 1] - basis.knots[k],
                             p + 1 - order});
        }
      marks.push_back(
        {rail.positions.back(), turned(strand, 1), turned(strand, 1), 1, p});
      if (strand.reversed)
        std::reverse(marks.begin(), marks.end());
      return marks;
    }

    double
    room(const std::vector<Mark> &marks, const std::size_t k)
    {
      return leeway * std::min({marks[k].width,
                                marks[k].from - marks[k - 1].from,
                                marks[k + 1].from - marks[k].from});
    }

    /** Lets each vertex take the place of a break that lies right beside it. */
    void
    absorb_into_vertices(const Solution &solution,
                         std::vector<std::vector<Mark>> &marks)
    {
      struct End
      {
        std::size_t rail;
        bool is_last;
      };

      std::map<unsigned int, std::vector<End>> vertices;
      for (std::size_t r = 0; r < marks.size(); ++r)
        for (const bool is_last : {false, true})
          {
            const Rail &rail = solution.rails[r];
            vertices[solution.space.topology().ends(rail.patch, rail.side)
                       [is_last != strand_of(solution.space, rail).reversed]]
              .push_back({r, is_last});
          }

      for (const auto &[vertex, ends] : vertices)
        {
          // The k-th mark from an end.
          const auto mark = [&](const End end, const std::size_t k) -> Mark & {
            std::vector<Mark> &own = marks[end.rail];
            return own[end.is_last ? own.size() - 1 - k : k];
          };
          const Track &track = *solution.rails[ends[0].rail].track;
          const bool is_pinned = track.has_corner_at(mark(ends[0], 0).position);
          double shift = HUGE_VAL;
          for (const End end : ends)
            if (marks[end.rail].size() > 2)
              if (const double offset =
                    mark(end, 1).position - mark(end, 0).position;
                  std::abs(offset) < std::abs(shift) &&
                  std::abs(mark(end, 1).from - mark(end, 0).from) <
                    leeway *
                      std::min(mark(end, 1).width,
                               std::abs(mark(end, 2).from - mark(end, 0).from)))
                shift = offset;
          for (const End end : ends)
            if (std::abs(shift) > leeway * std::abs(mark(end, 1).position -
                                                    mark(end, 0).position) &&
                (mark(end, 1).position - mark(end, 0).position) * shift < 0 &&
                std::abs(shift) > 2 * track.slack())
              shift = HUGE_VAL;
          for (const End end : ends)
            {
              if (std::isfinite(shift) && !is_pinned)
                mark(end, 0).position += shift;
              std::vector<Mark> &own = marks[end.rail];
              while (own.size() > 2 &&
                     std::abs(mark(end, 1).position - mark(end, 0).position) <=
                       2 * track.slack())
                own.erase(end.is_last ? own.end() - 2 : own.begin() + 1);
            }
        }
    }

    std::size_t
    nearest(const std::vector<Mark> &marks, const double t)
    {
      const std::size_t k =
        std::partition_point(marks.begin() + 1,
                             marks.end() - 1,
                             [&](const Mark &mark) { return mark.from < t; }) -
        marks.begin();
      return t - marks[k - 1].from < marks[k].from - t ? k - 1 : k;
    }

    void
    pair_up(std::vector<Mark> &a, std::vector<Mark> &b)
    {
      for (std::size_t i = 1; i + 1 < a.size(); ++i)
        if (const std::size_t j = nearest(b, a[i].from);
            j > 0 && j + 1 < b.size() && nearest(a, b[j].from) == i &&
            std::abs(b[j].from - a[i].from) < room(a, i) + room(b, j))
          a[i].to = b[j].to = a[i].from + (b[j].from - a[i].from) * room(a, i) /
                                            (room(a, i) + room(b, j));
    }

    /** The rail on which each mark lies where it goes. */
    Rail
    shifted(const Rail &rail,
            const Topology::Strand strand,
            std::vector<Mark> marks)
    {
      if (strand.reversed)
        std::reverse(marks.begin(), marks.end());
      Rail result{rail.patch, rail.side, rail.track};
      std::size_t next = 0;
      for (std::size_t k = 0; k < marks.size(); ++k)
        {
          const double end = turned(strand, marks[k].to);
          if (k > 0)
            {
              const double begin = result.parameters.back(),
                           start = result.positions.back(),
                           old_start = rail.position_at(begin),
                           stretch = (marks[k].position - start) /
                                     (rail.position_at(end) - old_start);
              for (; rail.parameters[next] < end - 1e-9; ++next)
                if (rail.parameters[next] > begin + 1e-9)
                  {
                    result.parameters.push_back(rail.parameters[next]);
                    result.positions.push_back(
                      start + stretch * (rail.positions[next] - old_start));
                  }
            }
          result.parameters.push_back(end);
          result.positions.push_back(marks[k].position);
        }
      return result;
    }
  } // namespace

  void
  raise_load(const Space &space,
             const Rail &rail,
             const std::size_t span,
             const double parts,
             Loads &loads)
  {
    const Topology::Strand strand = strand_of(space, rail);
    std::vector<Load> &chain = loads[strand.chain];
    double &least =
      chain[strand.reversed ? chain.size() - 1 - span : span].least_parts;
    least = std::max(least, parts);
  }

  // A spline misses an arc of length l that turns by an angle a by about
  // l (a / 11)^p.
  void
  add_expected_fit(const Task &task, const Solution &solution, Loads &loads)
  {
    constexpr double angle_unit = 11;
    constexpr unsigned int pieces = 6;
    const unsigned int p = solution.space.degree();
    const double tolerance = task.outline.tolerance() * task.outline.size();
    for (const Rail &rail : solution.rails)
      {
        const LoopPath &loop = rail.track->path();
        const std::vector<double> lines =
          breaks(solution.space.bases(rail.patch)[direction_along(rail.side)]);
        for (std::size_t k = 0; k + 1 < lines.size(); ++k)
          {
            const double from = rail.position_at(lines[k]),
                         step =
                           (rail.position_at(lines[k + 1]) - from) / pieces;
            double parts = 0;
            for (unsigned int i = 0; i < pieces; ++i)
              {
                const Point a = loop.tangent(from + (i + 0.25) * step),
                            b = loop.tangent(from + (i + 0.75) * step);
                const double angle =
                  2 * std::abs(std::atan2(cross(a, b), dot(a, b)));
                parts += std::pow(std::abs(step) *
                                    std::pow(angle / angle_unit, p) / tolerance,
                                  1. / (p + 1));
              }

            raise_load(solution.space, rail, k, parts, loads);
          }
      }
  }

  void
  add_measured_fit(const Solution &solution,
                   const Misfits &misfits,
                   const double share,
                   Loads &loads)
  {
    for (std::size_t r = 0; r < misfits.size(); ++r)
      for (std::size_t k = 0; k < misfits[r].size(); ++k)
        {
          const double around =
            std::max(misfits[r][k],
                     neighbours_share *
                       std::max(misfits[r][k - (k > 0)],
                                misfits[r][k + (k + 1 < misfits[r].size())]));
          raise_load(solution.space,
                     solution.rails[r],
                     k,
                     std::min(std::pow(around / share,
                                       1. / (solution.space.degree() + 1)),
                              most_parts),
                     loads);
        }
  }

  BreakKnots
  break_knots(const Solution &solution, const std::vector<KnotVector> &planned)
  {
    const Space &space = solution.space;
    std::vector<std::vector<Mark>> marks;
    std::vector<std::vector<std::size_t>> ends(planned.size());
    for (const Rail &rail : solution.rails)
      {
        ends[strand_of(space, rail).chain].push_back(marks.size());
        marks.push_back(marks_of(space, rail, planned));
      }
    absorb_into_vertices(solution, marks);

    BreakKnots result;
    for (const std::vector<std::size_t> &rails : ends)
      {
        if (rails.size() == 2)
          pair_up(marks[rails[0]], marks[rails[1]]);
        std::map<double, unsigned int> multiplicities;
        for (const std::size_t r : rails)
          for (std::size_t k = 1; k + 1 < marks[r].size(); ++k)
            multiplicities[marks[r][k].to] = std::max(
              multiplicities[marks[r][k].to], marks[r][k].multiplicity);
        std::vector<double> knots;
        for (const auto &[t, count] : multiplicities)
          knots.insert(knots.end(), count, t);
        result.chains.push_back(
          with_knots(uniform_knots(space.degree(), 1), knots));
      }
    for (std::size_t r = 0; r < marks.size(); ++r)
      result.rails.push_back(shifted(
        solution.rails[r], strand_of(space, solution.rails[r]), marks[r]));
    return result;
  }
} // namespace harmap
