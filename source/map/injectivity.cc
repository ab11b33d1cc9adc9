#include "map/injectivity.h"

#include "base/numbers.h"
#include "geometry/cutting.h"
#include "geometry/loops.h"
#include "map/patch_graph.h"
#include "spline/patch.h"

namespace harmap
{
  namespace
  {
    using Fault = Certificate::Fault;
    using Verdict = Certificate::Verdict;
    using Cause = Certificate::Cause;

    /** At size one, a bound on the error of extracting and halving the sides.
     * Boundaries that come closer count as touching. */
    constexpr double round_off = 1e-13;

    /** The sides of all patches, at size one. */
    class Sides
    {
    public:
      explicit Sides(std::vector<Curve> given)
        : sides(std::move(given))
      {
        Box box;
        for (const Curve &side : sides)
          box.add(side.points);
        for (Curve &side : sides)
          for (Point &point : side.points)
            point = (point - box.centre()) / box.size();
        reach =
          interface_tolerance + round_off * norm(box.centre()) / box.size();
      }

      /** Two patches lie on opposite sides of their interface only if they run
       * around it in opposite senses. */
      std::optional<Fault>
      check(const Map::Interface &pair) const
      {
        const unsigned int a = 4 * pair.patches[0] + pair.sides[0],
                           b = 4 * pair.patches[1] + pair.sides[1];
        const Curve other = pair.reversed ? reversed(sides[b]) : sides[b];
        if (!conform(sides[a], other, interface_tolerance, reach))
          {
            std::pair widest(0., 0.5);
            for (const double t : greville_points(sides[a].basis))
              widest = std::max(
                widest,
                {norm(evaluate(sides[a], t).value - evaluate(other, t).value),
                 t});
            return fault(a, widest.second, Verdict::torn, Cause::interface);
          }
        if ((runs_counter_clockwise(a % 4) == runs_counter_clockwise(b % 4)) !=
            pair.reversed)
          return fault(b, 0.5, Verdict::folded, Cause::interface);
        return std::nullopt;
      }

      /** The corners around an inner vertex add up to a whole number of turns.
       */
      std::optional<Fault>
      check_vertices(const PatchGraph &graph) const
      {
        std::vector<double> angles(graph.n_vertices);
        for (unsigned int s = 0; s < sides.size(); s += 4)
          for (const unsigned int u : {0, 1})
            for (const unsigned int v : {0, 1})
              {
                const double angle =
                  angle_between(evaluate(sides[s + 2 + v], u).tangent,
                                evaluate(sides[s + u], v).tangent);
                if ((angles[graph.sides[s / 4][u].ends[v]] +=
                     u == v ? angle : pi - angle) > 3 * pi)
                  return fault(s + u, v, Verdict::overlapping, Cause::vertex);
              }
        return std::nullopt;
      }

      /** The loops must close, be simple and disjoint, and alternate in their
       * sense from the outside in. */
      std::optional<Fault>
      check_boundary(const std::vector<bool> &is_inner, const Seams seams) const
      {
        Stretches boundary;
        for (unsigned int s = 0; s < sides.size(); ++s)
          if (!is_inner[s])
            boundary.push_back(
              {runs_counter_clockwise(s % 4) ? sides[s] : reversed(sides[s]),
               s});
        if (seams == Seams::allowed)
          boundary =
            without_seams(cut(boundary, junctions(boundary, reach), reach));
        if (boundary.empty())
          return fault(0, 0, Verdict::overlapping, Cause::nesting);

        const std::vector<std::vector<Arc>> loops = loops_of(boundary);
        for (const std::vector<Arc> &loop : loops)
          for (std::size_t i = 0; i < loop.size(); ++i)
            if (const Point end = loop[i].bezier.points.back();
                norm(loop[(i + 1) % loop.size()].bezier.points.front() - end) >
                corner_gaps * reach)
              return fault_at(
                loop[i].curve, end, Verdict::torn, Cause::boundary);

        const LoopSet set(loops);
        if (const std::optional<Contact> contact = set.find_contact(round_off))
          return fault_at(contact->curves[0],
                          contact->at,
                          Verdict::overlapping,
                          Cause::boundary);
        for (unsigned int l = 0; l < loops.size(); ++l)
          {
            int winding = set.area(l) > 0;
            for (const unsigned int other : set.loops_around(l))
              winding += set.area(other) > 0 ? 1 : -1;
            // That is the number of points that are mapped to just left of the
            // loop.
            if (winding != 1)
              return fault_at(loops[l][0].curve,
                              loops[l][0].bezier.points[0],
                              Verdict::overlapping,
                              Cause::nesting);
          }
        return std::nullopt;
      }

    private:
      /** The gaps of so many interfaces may add up around a vertex. */
      static constexpr double corner_gaps = 8;

      static Fault
      fault(const unsigned int side,
            const double t,
            const Verdict verdict,
            const Cause cause)
      {
        return {side / 4, point_on_side(side % 4, t), verdict, cause};
      }

      Fault
      fault_at(const unsigned int side,
               const Point point,
               const Verdict verdict,
               const Cause cause) const
      {
        return fault(side, foot_point(sides[side], point), verdict, cause);
      }

      /** Cancels the stretches that coincide and run against each other. */
      Stretches
      without_seams(const Stretches &pieces) const
      {
        const std::vector<unsigned int> original = originals(pieces, reach);
        std::vector<std::array<std::vector<unsigned int>, 2>> copies(
          pieces.size());
        for (unsigned int c = 0; c < pieces.size(); ++c)
          {
            const Curve &own = pieces[c].curve,
                        &first = pieces[original[c]].curve;
            const CurvePoint middle =
              evaluate(own, (own.basis.front() + own.basis.back()) / 2);
            copies[original[c]]
                  [original[c] == c ||
                   dot(middle.tangent,
                       evaluate(first, foot_point(first, middle.value))
                         .tangent) > 0]
                    .push_back(c);
          }
        Stretches rest;
        for (const auto &[against, along] : copies)
          for (std::size_t k = std::min(against.size(), along.size());
               k < std::max(against.size(), along.size());
               ++k)
            rest.push_back(pieces[k < along.size() ? along[k] : against[k]]);
        return rest;
      }

      std::vector<Curve> sides;
      double reach;
    };
  } // namespace

  std::optional<Fault>
  find_overlap(std::vector<Curve> given,
               const std::vector<Map::Interface> &interfaces,
               const Seams seams)
  {
    std::vector<bool> is_inner(given.size());
    const Sides sides(std::move(given));
    for (const Map::Interface &pair : interfaces)
      {
        if (const std::optional<Fault> fault = sides.check(pair))
          return fault;
        for (const unsigned int k : {0, 1})
          is_inner[4 * pair.patches[k] + pair.sides[k]] = true;
      }
    if (const std::optional<Fault> fault =
          sides.check_vertices(PatchGraph(is_inner.size() / 4, interfaces)))
      return fault;
    return sides.check_boundary(is_inner, seams);
  }
} // namespace harmap
